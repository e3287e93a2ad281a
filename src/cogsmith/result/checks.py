"""A verdict on one way of failing, and where it was found."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

Status = Literal["pass", "warn", "fail"]
Remedy = Mapping[str, Any]
"""New values at dotted keys, as `with_keys` takes them. None leaves a key to its default."""


@dataclass(frozen=True)
class Place:
    """Where a check found its value: the pose, and a point in the part's own frame."""

    part: str | None = None
    tooth: int | None = None
    pose: float | None = None
    point: tuple[float, float] | None = None


@dataclass(frozen=True)
class Check:
    # The search is no field, so a check compares, prints and converts to data without it.
    __slots__ = ("__dict__", "__weakref__", "_search")

    name: str
    status: Status
    value: float | None
    limit: float | None
    message: str
    unit: str = ""
    place: Place | None = None

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        """Changes that were tried: each improves this verdict, and makes no other check fail.

        The smallest comes first. They are searched for when they are first read, which takes many solves.
        """
        search = getattr(self, "_search", None)
        return search(self.name) if search else ()

    def with_search(self, search: Callable[[str], tuple[Remedy, ...]] | None) -> "Check":
        """A copy that asks `search`, by its name, for its remedies."""
        check = replace(self)
        object.__setattr__(check, "_search", search)
        return check

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_search": getattr(self, "_search", None)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)
