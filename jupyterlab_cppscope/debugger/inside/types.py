"""Describes a debugger's types as `CppType`s."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...inspection import InspectionError
from ...protocol import CppType

#: A `gdb.Type` or an `lldb.SBType`.
Type = Any


class Part(NamedTuple):
    """A field or base. A virtual base that cannot be found has no `Part`."""

    name: str
    type: Type
    offset: int
    fixed: bool = True
    bits: int = 0


class Types(ABC):
    def __init__(self, prefix: str) -> None:
        self._prefix = prefix
        self._by_id: dict[str, Type] = {}
        self._known: dict[tuple[str, int], list[tuple[Type, CppType]]] = {}

    def find(self, type_id: str) -> Type:
        if type_id not in self._by_id:
            message = "That type dates from before the debugger was switched on."
            raise InspectionError(message, "moved")
        return self._by_id[type_id]

    def describe(self, type_: Type) -> CppType:
        type_ = self.bare(type_)
        name = self._spell(type_)
        # A name is not enough: local and unnamed classes share theirs.
        namesakes = self._known.setdefault((name, self._size(type_)), [])
        for known, description in namesakes:
            if known == type_:
                return description
        type_id = f"{self._prefix}{len(self._by_id)}"
        self._by_id[type_id] = type_
        head: CppType = {"id": type_id, "name": name, "size": self._size(type_), "kind": "other"}
        description = self._classify(type_, head)
        namesakes.append((type_, description))
        return description

    def opaque(self, type_: Type, suffix: str) -> CppType:
        """For a value whose bytes cannot be read as its type, such as a bit-field."""
        head = self.describe(type_)
        return {
            "id": head["id"] + suffix,
            "name": head["name"] + suffix,
            "size": 0,
            "kind": "other",
        }

    @abstractmethod
    def bare(self, type_: Type) -> Type:
        """Without typedefs or qualifiers, and completed from another object if need be."""

    @abstractmethod
    def _spell(self, type_: Type) -> str: ...

    @abstractmethod
    def _size(self, type_: Type) -> int: ...

    @abstractmethod
    def _classify(self, type_: Type, head: CppType) -> CppType:
        """`head` with the right `kind`, and the keys that go with that."""

    @abstractmethod
    def argument(self, type_id: str, index: int) -> CppType | None: ...

    @abstractmethod
    def declared_fields(self, type_: Type) -> Iterator[Part]:
        """An anonymous struct or union is one field without a name."""

    @abstractmethod
    def declares_static(self, type_: Type, name: str) -> bool:
        """Whether the class itself has a static data member of this name."""

    @abstractmethod
    def bases(self, type_: Type, address: int) -> Iterator[Part | None]:
        """None for a virtual base that cannot be found because the object is not constructed."""
