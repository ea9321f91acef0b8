"""Where the members and bases of an object lie."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import gdb

from . import Json, Refusal
from .types import CLASSES, Types, bare


class Part(NamedTuple):
    name: str
    type: gdb.Type
    offset: int
    fixed: bool = True
    bits: int = 0

    def describe(self, types: Types) -> Json:
        shown = types.opaque(self.type, f" : {self.bits}") if self.bits else None
        described = shown or types.describe(self.type)
        return {"name": self.name, "type": described, "offset": self.offset, "fixed": self.fixed}


def at(type_: gdb.Type, address: int) -> gdb.Value:
    return gdb.Value(address).cast(type_.pointer()).dereference()


def _declared(type_: gdb.Type) -> list[gdb.Field]:
    # A static member has no position.
    return [f for f in type_.fields() if hasattr(f, "bitpos")] if type_.code in CLASSES else []


def own_fields(type_: gdb.Type) -> Iterator[Part]:
    for field in _declared(type_):
        if field.is_base_class or field.artificial or field.bitpos is None:
            continue
        offset = field.bitpos // 8
        if field.name:
            yield Part(field.name, field.type, offset, bits=field.bitsize)
        else:
            for inner in own_fields(bare(field.type)):
                yield inner._replace(offset=offset + inner.offset)


def bases(type_: gdb.Type, address: int) -> Iterator[Part]:
    """Leaves out a virtual base that cannot be found because the object is not constructed."""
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
            continue
        yield Part(base.name or "", base, offset, fixed=False)


def all_fields(type_: gdb.Type, address: int) -> Iterator[Part]:
    """Inherited ones too, after those that hide them."""
    yield from own_fields(type_)
    for base in bases(type_, address):
        for part in all_fields(base.type, address + base.offset):
            yield part._replace(offset=base.offset + part.offset, fixed=base.fixed and part.fixed)


def _check_virtual_bases(type_: gdb.Type, address: int) -> None:
    found = list(bases(type_, address))
    if len(found) < sum(field.is_base_class for field in _declared(type_)):
        message = "The object is probably not initialized yet. Step past its declaration."
        raise Refusal(message, "unmapped")
    for base in found:
        _check_virtual_bases(base.type, address + base.offset)


def member(types: Types, type_id: str, name: str, address: int) -> Json | None:
    type_ = types.find(type_id)
    for part in all_fields(type_, address):
        if part.name == name:
            return part.describe(types)
    # "No such member" would be remembered for the type, though it holds only for this object.
    _check_virtual_bases(type_, address)
    return None


def layout(types: Types, type_id: str, address: int) -> Json:
    type_ = types.find(type_id)
    _check_virtual_bases(type_, address)
    return {
        "fields": [part.describe(types) for part in own_fields(type_)],
        "bases": [part.describe(types) for part in bases(type_, address)],
    }
