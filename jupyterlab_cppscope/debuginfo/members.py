"""Lists a class's data members, for compilers that cannot be asked for them."""

from __future__ import annotations

from collections.abc import Iterator

from elftools.dwarf.die import DIE

from .objects import JitObject, JitObjects

_ALIASES = ("DW_TAG_typedef", "DW_TAG_const_type", "DW_TAG_volatile_type")


class MemberLister:
    def __init__(self, objects: JitObjects) -> None:
        self._objects = objects
        #: Probes come in batches, and one object holds a whole batch.
        self._latest: tuple[JitObject, dict[int, DIE]] | None = None

    def names(self, pointer: int) -> list[str] | None:
        """Of the class that the static pointer at this address points to, if that is described."""
        if not (self._latest and pointer in self._latest[1]):
            owner = next((each for each in self._objects if each.holds(pointer)), None)
            if owner is None:
                return None
            self._latest = owner, dict(_static_variables(owner))
        variable = self._latest[1].get(pointer)
        record = variable and _type_of(_type_of(variable))
        if record is None or "DW_AT_declaration" in record.attributes:
            return None
        return list(_members(record))


def _static_variables(owner: JitObject) -> Iterator[tuple[int, DIE]]:
    for unit in owner.dwarf.iter_CUs() if owner.dwarf else ():
        for entry in unit.iter_DIEs():
            location = entry.attributes.get("DW_AT_location")
            # DW_OP_addr and its operand.
            if location and location.form == "DW_FORM_exprloc" and location.value[:1] == [3]:
                yield int.from_bytes(bytes(location.value[1:9]), "little"), entry


def _type_of(entry: DIE | None) -> DIE | None:
    while entry is not None and "DW_AT_type" in entry.attributes:
        entry = entry.get_DIE_from_attribute("DW_AT_type")
        if entry.tag not in _ALIASES:
            return entry
    return None


def _members(record: DIE) -> Iterator[str]:
    for child in record.iter_children():
        attributes = child.attributes
        # Neither a static member, nor the pointer to the virtual table.
        if child.tag != "DW_TAG_member" or {"DW_AT_declaration", "DW_AT_artificial"} & {
            *attributes
        }:
            continue
        if "DW_AT_name" in attributes:
            yield attributes["DW_AT_name"].value.decode(errors="replace")
        elif anonymous := _type_of(child):
            yield from _members(anonymous)
