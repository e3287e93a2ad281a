"""The changes that may cure any compact drive: of its size, its metal and its output shaft."""

from collections.abc import Mapping, Sequence
from typing import Any

from cogsmith.design.levers import LARGER, Lever, each, value_at
from cogsmith.families.toothed.levers import OTHER_MATERIAL
from cogsmith.result import Remedy

_HARDEST = "case-hardened steel"
_BODY_SIZES = ("body.rim", "body.holes.circle")


def resized(design: Mapping[str, Any], keys: Sequence[str]) -> list[Remedy]:
    """The same drive, larger. The sizes are not rounded, since they must keep their fit with each other."""
    sizes = {key: value for key in (*keys, *_BODY_SIZES) if (value := value_at(design, key))}
    return [{key: float(f"{size * factor:.6g}") for key, size in sizes.items()} for factor in LARGER]


def harder_metal(design: Mapping[str, Any], cures: tuple[str, ...]) -> Lever:
    """Plastic and wood stay, since they suit the making."""
    from cogsmith.analysis.strength.materials import MATERIALS

    def harder(name: Any) -> Any:
        return name if MATERIALS[name].is_plastic else _HARDEST

    names = value_at(design, "material.name")
    changed = [*map(harder, names)] if isinstance(names, list) else harder(names)
    return Lever(cures, each("material.name", [changed]), OTHER_MATERIAL)


def output_joint_levers(design: Mapping[str, Any], part: str) -> list[Lever]:
    """A thicker output shaft in this `part` of a mounted stage."""
    from cogsmith.analysis.bearings.stock import BORES

    if design["mount"] is None:
        return []
    thicker = [size for size in BORES if size > (design["mount"]["output_bore"] or 0)]
    steps = each("mount.output_bore", [thicker[index] for index in (0, 1, 2, 4, 6) if index < len(thicker)])
    return [Lever((f"{part}_joint", f"{part}_shaft"), steps)]
