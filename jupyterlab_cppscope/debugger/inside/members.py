"""Where the members and bases of an object lie."""

from __future__ import annotations

from collections.abc import Iterator

from ...inspection import InspectionError
from ...protocol import Layout, Member
from .types import Part, Type, Types


def describe(types: Types, part: Part) -> Member:
    type_ = types.opaque(part.type, f" : {part.bits}") if part.bits else types.describe(part.type)
    return {"name": part.name, "type": type_, "offset": part.offset, "fixed": part.fixed}


def own_fields(types: Types, type_: Type) -> Iterator[Part]:
    for part in types.declared_fields(type_):
        if part.name:
            yield part
        else:
            for inner in own_fields(types, types.bare(part.type)):
                yield inner._replace(offset=part.offset + inner.offset)


def all_fields(types: Types, type_: Type, address: int) -> Iterator[Part]:
    """Inherited ones too, after the fields that hide them. A static member leaves them out."""
    yield from own_fields(types, type_)
    for base in filter(None, types.bases(type_, address)):
        for part in all_fields(types, base.type, address + base.offset):
            if not types.declares_static(type_, part.name):
                fixed = base.fixed and part.fixed
                yield part._replace(offset=base.offset + part.offset, fixed=fixed)


def _check_virtual_bases(types: Types, type_: Type, address: int) -> None:
    found = list(types.bases(type_, address))
    if None in found:
        message = "The object is probably not initialized yet. Step past its declaration."
        raise InspectionError(message, "unmapped")
    for base in filter(None, found):
        _check_virtual_bases(types, base.type, address + base.offset)


def member(types: Types, type_id: str, name: str, address: int) -> Member | None:
    type_ = types.find(type_id)
    for part in all_fields(types, type_, address):
        if part.name == name:
            return describe(types, part)
    # "No such member" would be remembered for the type, though it holds only for this object.
    _check_virtual_bases(types, type_, address)
    return None


def layout(types: Types, type_id: str, address: int) -> Layout:
    type_ = types.find(type_id)
    _check_virtual_bases(types, type_, address)
    return {
        "fields": [describe(types, part) for part in own_fields(types, type_)],
        "bases": [describe(types, part) for part in filter(None, types.bases(type_, address))],
    }
