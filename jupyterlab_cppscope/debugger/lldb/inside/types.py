"""Describes LLDB's types as `CppType`s."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import cast

import lldb

from ....protocol import CppType, Scalar
from ...inside.types import Part, Types
from .memory import pointer_at

_CLASSES = (lldb.eTypeClassClass, lldb.eTypeClassStruct, lldb.eTypeClassUnion)
_UNNAMED = re.compile(r"(^|::)\((unnamed|anonymous|lambda)[^()]*\)$")


def _target(type_: lldb.SBType) -> lldb.SBType:
    return type_.GetDereferencedType() if type_.IsReferenceType() else type_.GetPointeeType()


def _is_indirect(type_: lldb.SBType) -> bool:
    return type_.GetTypeClass() in (lldb.eTypeClassPointer, lldb.eTypeClassReference)


def is_unsized(type_: lldb.SBType) -> bool:
    """LLDB gives an array of unknown length the size of one element."""
    if not type_.IsArrayType():
        return False
    element = type_.GetArrayElementType()
    return is_unsized(element) or type_.GetName().count("[]") > element.GetName().count("[]")


def _scalar(type_: lldb.SBType) -> str | None:
    if type_.GetTypeClass() == lldb.eTypeClassEnumeration:
        type_ = type_.GetEnumerationIntegerType().GetCanonicalType()
    bits, flags, basic = 8 * type_.GetByteSize(), type_.GetTypeFlags(), type_.GetBasicType()
    if flags & lldb.eTypeIsVector:
        return None
    if basic == lldb.eBasicTypeBool:
        return "bool"
    if flags & lldb.eTypeIsComplex:
        if not flags & lldb.eTypeIsFloat:
            return None
        return f"complex{bits}" if bits in (64, 128) else "complexlongdouble"
    if flags & lldb.eTypeIsInteger and bits in (8, 16, 32, 64):
        return f"{'int' if flags & lldb.eTypeIsSigned else 'uint'}{bits}"
    if flags & lldb.eTypeIsFloat and bits in (32, 64):
        return f"float{bits}"
    return "longdouble" if basic == lldb.eBasicTypeLongDouble else None


class LldbTypes(Types):
    def __init__(self, prefix: str, target: lldb.SBTarget) -> None:
        super().__init__(prefix)
        self._target = target

    def bare(self, type_: lldb.SBType) -> lldb.SBType:
        type_ = type_.GetCanonicalType().GetUnqualifiedType()
        if type_.GetTypeClass() in _CLASSES and not type_.IsTypeComplete():
            # The compiler describes a class in full only in the object that constructs it.
            name = type_.GetName()
            for found in self._target.FindTypes(name):
                if found.GetName() == name and found.IsTypeComplete():
                    return found.GetCanonicalType()
        return type_

    def _size(self, type_: lldb.SBType) -> int:
        incomplete = type_.GetTypeClass() in _CLASSES and not type_.IsTypeComplete()
        return 0 if incomplete or is_unsized(type_) else int(type_.GetByteSize())

    def _length(self, array: lldb.SBType) -> int:
        return self._size(array) // (self._size(self.bare(array.GetArrayElementType())) or 1)

    def _spell(self, type_: lldb.SBType, declarator: str = "") -> str:
        type_ = type_.GetCanonicalType().GetUnqualifiedType()
        inner = f"({declarator})" if declarator.startswith(("*", "&")) else declarator
        if _is_indirect(type_):
            sign = "&&" if type_.GetName().endswith("&&") else "&"
            return self._spell(
                _target(type_), (sign if type_.IsReferenceType() else "*") + declarator
            )
        if type_.IsArrayType():
            return self._spell(type_.GetArrayElementType(), f"{inner}[{self._length(type_)}]")
        if type_.IsFunctionType():
            parameters = ", ".join(map(self._spell, type_.GetFunctionArgumentTypes()))
            return self._spell(type_.GetFunctionReturnType(), f"{inner}({parameters})")
        name = str(type_.GetName() or "")
        return ("(unnamed)" if not name or _UNNAMED.search(name) else name) + declarator

    def _classify(self, type_: lldb.SBType, head: CppType) -> CppType:
        if _is_indirect(type_):
            head = head | {"target": self.describe(_target(type_))}
            return head | {"kind": "reference" if type_.IsReferenceType() else "pointer"}
        if type_.IsArrayType():
            target = self.describe(type_.GetArrayElementType())
            return head | {"kind": "array", "target": target, "length": self._length(type_)}
        if type_.GetTypeClass() in _CLASSES:
            return head | {"kind": "class" if self._size(type_) else "other"}
        if scalar := _scalar(type_):
            return head | {"kind": "number", "scalar": cast(Scalar, scalar)}
        return head | {"kind": "function" if type_.IsFunctionType() else "other"}

    def argument(self, type_id: str, index: int) -> CppType | None:
        type_ = self.find(type_id)
        if not 0 <= index < type_.GetNumberOfTemplateArguments():
            return None
        if type_.GetTemplateArgumentKind(index) != lldb.eTemplateArgumentKindType:
            return None
        return self.describe(type_.GetTemplateArgumentType(index))

    def declared_fields(self, type_: lldb.SBType) -> Iterator[Part]:
        for field in map(type_.GetFieldAtIndex, range(type_.GetNumberOfFields())):
            bits = field.GetBitfieldSizeInBits()
            yield Part(field.GetName() or "", field.GetType(), field.GetOffsetInBytes(), bits=bits)

    def declares_static(self, type_: lldb.SBType, name: str) -> bool:
        # LLDB 18 cannot tell.
        find = getattr(type_, "GetStaticFieldWithName", None)
        return bool(find and find(name).IsValid())

    def bases(self, type_: lldb.SBType, address: int) -> Iterator[Part | None]:
        virtual = {base.GetName() for base in type_.get_vbases_array()}
        for member in type_.get_bases_array():
            base = self.bare(member.GetType())
            if member.GetName() in virtual:
                offset = self._virtual_offset(type_, member.GetName(), address)
                yield None if offset is None else Part(base.GetName(), base, offset, fixed=False)
            else:
                yield Part(base.GetName(), base, member.GetOffsetInBytes())

    def _virtual_offset(self, type_: lldb.SBType, base: str, address: int) -> int | None:
        # Without a virtual table, LLDB would silently give the offset in a whole object.
        table = pointer_at(self._target, address)
        if table is None or table < 24 or pointer_at(self._target, table - 24) is None:
            return None
        start = self._target.ResolveLoadAddress(address)
        for child in self._target.CreateValueFromAddress("object", start, type_):
            if child.GetName() == base:
                return int(child.GetLoadAddress()) - address
        # LLDB lists no base that is without fields, and it does not matter where that lies.
        return 0
