"""The bodies of a compact drive: its bores and rim, the parts that result from making, and their masses."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from pydantic import Field

from cogsmith.bodies.bores import BoreShape, KeyStandard
from cogsmith.bodies.features import Placer
from cogsmith.bodies.spec import BodySpec
from cogsmith.bodies.toothed_part import ToothedPart
from cogsmith.design.fields import Length
from cogsmith.design.model import Table
from cogsmith.errors import refusal
from cogsmith.families.toothed.masses import record_masses
from cogsmith.geometry.mass import Moments, area_moments
from cogsmith.geometry.outline import Outline, Role, Section, arc_edge, circle
from cogsmith.geometry.pairing import Mate
from cogsmith.keys.body import Body, Holes
from cogsmith.keys.body_per_gear import body_specs
from cogsmith.keys.fabrication import Fabrication
from cogsmith.result import Findings, Part, Placement

_Known = Mapping[Outline, Outline]


class DriveBody(Table):
    """The bore of the parts on the shaft, and the rim of the outer ring."""

    bore: Length = Field(0, ge=0, le=100_000)
    """The diameter of the hole for the shaft. For a hexagon or a square, it is the width across the flats. By
    default there is no hole.
    """
    bore_shape: BoreShape = "round"
    """The shape of the hole for the shaft: round, round with one flat (D), a hexagon or a square."""
    across_flat: Length | None = Field(None, ge=0, le=100_000)
    """The distance from the flat of a D-shaped bore to the opposite side. By default it is 0.9 times the
    bore.
    """
    keyway: bool = False
    """Cut a keyway into the bore. Its size follows from the bore and `keyway_standard`."""
    rim: Length | None = Field(None, ge=0.001, le=100_000)
    """The thickness of the ring behind its deepest point. By default it is chosen to suit the size of the
    drive.
    """
    holes: Holes | None = None
    """A set of bolt holes in the ring, such as { count = 6, diameter = 5, circle = 140 }. Without it the ring
    has no holes, except in a gearbox or with a [mount], where holes are chosen for its screws.
    """
    keyway_standard: KeyStandard = "DIN 6885"
    """The standard that sizes the keyway: DIN 6885-1 for metric keys, or ANSI B17.1 or BS 46 for square inch
    keys.
    """
    keyway_width: Length | None = Field(None, ge=0, le=10_000)
    """The width of the keyway. By default the standard sets it."""
    keyway_depth: Length | None = Field(None, ge=0, le=10_000)
    """How far the keyway reaches beyond the diameter of the bore. By default the standard sets it, or it
    suits a square key if you give `keyway_width`.
    """

    @property
    def _shaft_body(self) -> Body:
        return Body(**self.model_dump(exclude={"rim", "holes"}), bore_angle=0)

    @property
    def shaft_spec(self) -> BodySpec:
        """What is asked of a part on the shaft."""
        return self._shaft_body.wanted(0, 1)

    def on_shaft(self, part: Part, outline: Outline, fabrication: Fabrication) -> Part:
        """The nominal part, with this outline and its bore."""
        size = float(np.abs(outline.points).min())
        return _with_body(part, outline, self._shaft_body, size / 5, fabrication)

    def ring(self, part: Part, outline: Outline, usual_rim: float, fabrication: Fabrication) -> Part:
        """The nominal part, with this clockwise outline inside, and its rim and bolt holes."""
        rim = self.rim or usual_rim
        body = Body(rim=rim, holes=self.holes)
        return _with_body(part, outline, body, min(rim, usual_rim) / 3, fabrication)

    def notes(self, fabrication: Fabrication) -> list[str]:
        notes = []
        radius = fabrication.process.cutter / 2
        if self.bore and (self.keyway or self.bore_shape != "round") and radius > fabrication.clearance:
            notes.append(
                f"The cut leaves a radius of {radius:g} mm in the corners of the bore. "
                "File them, or chamfer the shaft or key."
            )
        if fabrication.kerf:
            notes.append(
                "The drawings already allow for the kerf, so switch your machine's kerf compensation off."
            )
        return notes


def _with_body(part: Part, outline: Outline, body: Body, module: float, fabrication: Fabrication) -> Part:
    """The outline stands in for a gear's teeth, and `module` for their size, which scales the least wall."""
    form: Mate = "internal" if outline.area < 0 else "external"
    gear = ToothedPart(part.name, outline, outline, module, form, edge_name="outline")
    (spec,) = body_specs(body, [gear])
    features = Placer(gear, [outline], body.rim_for(module, 0), fabrication.process, part.tolerance).place(
        spec
    )
    outer, *holes = filter(None, (features.rim, outline, features.bore, *features.holes))
    return replace(part, section=Section(outer, tuple(holes)))


def made_part(
    part: Part, fabrication: Fabrication, made: _Known | None = None, paths: _Known | None = None
) -> Part:
    """A nominal part as it is made, with kerf and clearance applied.

    `made` and `paths` map nominal contours to their as-made contours and cut paths, where those are known.
    """
    assert part.section
    if not fabrication.process.changes_parts:
        return part
    contours = part.section.contours
    tolerance = part.tolerance
    outer, *holes = (
        (made or {}).get(each) or fabrication.process.as_made(each, tolerance) for each in contours
    )
    section = Section(outer, tuple(holes))
    path = None
    if fabrication.clearance and not section.polygon.is_valid:
        problem = f"{fabrication.clearance:g} mm cuts through the {part.name}"
        raise refusal("fabrication.clearance", problem, "Use a smaller one")
    if fabrication.kerf:
        outer, *holes = (
            (paths or {}).get(each) or fabrication.process.path(each, tolerance) for each in contours
        )
        path = Section(outer, tuple(holes))
    return replace(part, section=section, cut_path=path)


def round_outline(radius: float, tolerance: float, center: complex = 0) -> Outline:
    """A circle that a bore must keep within, as it does within a gear's roots."""
    return Outline.from_edges([arc_edge(center, radius, 0, 2 * np.pi, tolerance, Role.ROOT, 0)])


def round_part(
    name: str,
    radius: float,
    length: float,
    placements: Sequence[Placement],
    tolerance: float,
    holes: Sequence[Outline] = (),
) -> Part:
    section = Section(circle(radius, tolerance), tuple(holes))
    return Part(name, section, length, None, tuple(placements), tolerance=tolerance)


def numbered(name: str, index: int) -> str:
    """The first of several like parts keeps the plain name."""
    return f"{name}-{index + 1}" if index else name


def add_parts(
    findings: Findings,
    parts: Sequence[Part],
    density: float,
    own: Mapping[str, float],
    more: Mapping[str, Moments] | None = None,
) -> dict[str, Moments]:
    """Record the parts with their masses. Returns the moments of one copy of each, in kg and mm, by name.

    `own` gives some parts another density, and `more` what they have beyond their sections' prisms.
    """
    weights = {}
    total = 0.0
    for part in parts:
        assert part.section
        prism = area_moments(part.section.contours) * (part.thickness or 0)
        volume = prism + (more or {}).get(part.name, Moments())
        weights[part.name] = volume * (1e-9 * own.get(part.name, density))
        total += weights[part.name].size * len(part.placements)
    findings.parts += parts
    record_masses(findings, list(weights.values()), parts[0].tolerance)
    findings.add("kg", total_mass=total)
    return weights
