"""Describes gdb's types as `CppType`s."""

from __future__ import annotations

import gdb

from . import Json, Refusal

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


class Types:
    def __init__(self, prefix: str) -> None:
        self._prefix = prefix
        self._by_id: dict[str, gdb.Type] = {}
        self._known: dict[tuple[str, int], list[tuple[gdb.Type, Json]]] = {}

    def find(self, type_id: str) -> gdb.Type:
        if type_id not in self._by_id:
            raise Refusal("That type dates from before the debugger was switched on.", "moved")
        return self._by_id[type_id]

    def describe(self, type_: gdb.Type) -> Json:
        type_ = bare(type_)
        name = _spell(type_)
        # A name is not enough: local and unnamed classes share theirs.
        namesakes = self._known.setdefault((name, type_.sizeof), [])
        for known, description in namesakes:
            if known == type_:
                return description
        type_id = f"{self._prefix}{len(self._by_id)}"
        self._by_id[type_id] = type_
        description = {"id": type_id, "name": name, "size": type_.sizeof, **self._shape(type_)}
        namesakes.append((type_, description))
        return description

    def opaque(self, type_: gdb.Type, suffix: str) -> Json:
        """For a value whose bytes cannot be read as its type, such as a bit-field."""
        head = self.describe(type_)
        return {
            "id": head["id"] + suffix,
            "name": head["name"] + suffix,
            "size": 0,
            "kind": "other",
        }

    def _shape(self, type_: gdb.Type) -> Json:
        if scalar := _scalar(type_):
            return {"kind": "number", "scalar": scalar}
        if type_.code in _SIGNS:
            kind = "reference" if type_.code in REFERENCES else "pointer"
            return {"kind": kind, "target": self.describe(type_.target())}
        if type_.code == gdb.TYPE_CODE_ARRAY:
            target = self.describe(type_.target())
            return {"kind": "array", "target": target, "length": _length(type_)}
        # Only an incomplete class has no size.
        if type_.code in CLASSES and type_.sizeof:
            return {"kind": "class"}
        return {"kind": "function" if type_.code in _FUNCTIONS else "other"}

    def argument(self, type_id: str, index: int) -> Json | None:
        try:
            found = self.find(type_id).template_argument(index) if index >= 0 else None
        except (RuntimeError, gdb.error):
            return None
        return self.describe(found) if isinstance(found, gdb.Type) else None
