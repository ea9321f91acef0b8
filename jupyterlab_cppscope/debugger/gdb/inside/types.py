"""Describes gdb's types as `CppType`s."""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

import gdb

from ....protocol import CppType, Scalar
from ...inside.types import Part, Types

REFERENCES = (gdb.TYPE_CODE_REF, gdb.TYPE_CODE_RVALUE_REF)
CLASSES = (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION)
_FUNCTIONS = (gdb.TYPE_CODE_FUNC, gdb.TYPE_CODE_METHOD)
_INTEGERS = (gdb.TYPE_CODE_INT, gdb.TYPE_CODE_CHAR, gdb.TYPE_CODE_ENUM)
_SIGNS = {gdb.TYPE_CODE_PTR: "*", gdb.TYPE_CODE_REF: "&", gdb.TYPE_CODE_RVALUE_REF: "&&"}


def bare(type_: gdb.Type) -> gdb.Type:
    """Without typedefs or qualifiers, and completed from another object if need be."""
    return type_.strip_typedefs().unqualified()


def _length(array: gdb.Type) -> int:
    low, high = array.range()
    return max(0, int(high - low + 1))


def _spell(type_: gdb.Type, declarator: str = "") -> str:
    type_ = bare(type_)
    if type_.code in _SIGNS:
        return _spell(type_.target(), _SIGNS[type_.code] + declarator)
    if type_.code == gdb.TYPE_CODE_ARRAY or type_.code in _FUNCTIONS:
        inner = f"({declarator})" if declarator.startswith(("*", "&")) else declarator
        if type_.code == gdb.TYPE_CODE_ARRAY:
            return _spell(type_.target(), f"{inner}[{_length(type_)}]")
        parameters = ", ".join(_spell(field.type) for field in type_.fields())
        return _spell(type_.target(), f"{inner}({parameters})")
    if type_.code == gdb.TYPE_CODE_COMPLEX:
        return f"_Complex {_spell(type_.target())}{declarator}"
    if type_.code == gdb.TYPE_CODE_ENUM or type_.code in CLASSES:
        return str(type_.name or "(unnamed)") + declarator
    return str(type_) + declarator


def _scalar(type_: gdb.Type) -> str | None:
    bits = 8 * type_.sizeof
    if type_.code == gdb.TYPE_CODE_BOOL:
        return "bool"
    if type_.code in _INTEGERS and bits in (8, 16, 32, 64):
        return f"{'int' if type_.is_signed else 'uint'}{bits}"
    if type_.code == gdb.TYPE_CODE_FLT:
        if bits in (32, 64):
            return f"float{bits}"
        return "longdouble" if type_.name == "long double" else None
    if type_.code == gdb.TYPE_CODE_COMPLEX and bare(type_.target()).code == gdb.TYPE_CODE_FLT:
        # gdb may name the part after its size alone.
        return f"complex{bits}" if bits in (64, 128) else "complexlongdouble"
    return None


def at(type_: gdb.Type, address: int) -> gdb.Value:
    return gdb.Value(address).cast(type_.pointer()).dereference()


def _declared(type_: gdb.Type) -> list[gdb.Field]:
    # A static member has no position.
    return [f for f in type_.fields() if hasattr(f, "bitpos")] if type_.code in CLASSES else []


class GdbTypes(Types):
    def bare(self, type_: gdb.Type) -> gdb.Type:
        return bare(type_)

    def _spell(self, type_: gdb.Type) -> str:
        return _spell(type_)

    def _size(self, type_: gdb.Type) -> int:
        return int(type_.sizeof)

    def _classify(self, type_: gdb.Type, head: CppType) -> CppType:
        if scalar := _scalar(type_):
            return head | {"kind": "number", "scalar": cast(Scalar, scalar)}
        if type_.code in _SIGNS:
            head = head | {"target": self.describe(type_.target())}
            return head | {"kind": "reference" if type_.code in REFERENCES else "pointer"}
        if type_.code == gdb.TYPE_CODE_ARRAY:
            target = self.describe(type_.target())
            return head | {"kind": "array", "target": target, "length": _length(type_)}
        # Only an incomplete class has no size.
        if type_.code in CLASSES and type_.sizeof:
            return head | {"kind": "class"}
        return head | {"kind": "function" if type_.code in _FUNCTIONS else "other"}

    def argument(self, type_id: str, index: int) -> CppType | None:
        try:
            found = self.find(type_id).template_argument(index) if index >= 0 else None
        except (RuntimeError, gdb.error):
            return None
        return self.describe(found) if isinstance(found, gdb.Type) else None

    def declared_fields(self, type_: gdb.Type) -> Iterator[Part]:
        for field in _declared(type_):
            if not (field.is_base_class or field.artificial or field.bitpos is None):
                yield Part(field.name or "", field.type, field.bitpos // 8, bits=field.bitsize)

    def declares_static(self, type_: gdb.Type, name: str) -> bool:
        return any(
            field.name == name and not field.is_base_class and not hasattr(field, "bitpos")
            for field in type_.fields()
        )

    def bases(self, type_: gdb.Type, address: int) -> Iterator[Part | None]:
        for field in _declared(type_):
            if not field.is_base_class:
                continue
            base = bare(field.type)
            if field.bitpos is not None and field.bitpos >= 0:
                yield Part(base.name or "", base, field.bitpos // 8)
                continue
            try:
                offset = int(at(type_, address)[field].address) - address
            except gdb.error:
                yield None
                continue
            yield Part(base.name or "", base, offset, fixed=False)
