"""From finished teeth to parts that can be made."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

from cogsmith.bodies.features import Features, Placer
from cogsmith.bodies.pile import Pile
from cogsmith.bodies.solid import BodySolid, Face
from cogsmith.bodies.spec import BodySpec
from cogsmith.bodies.toothed_part import ToothedPart
from cogsmith.errors import Fault, InputError
from cogsmith.families.toothed.layer_checks import worst_of_layers
from cogsmith.families.toothed.masses import record, record_masses
from cogsmith.geometry.mass import Moments
from cogsmith.geometry.outline import Outline, Section
from cogsmith.geometry.solids.mesh import Mesh
from cogsmith.keys.body import Body
from cogsmith.keys.body_per_gear import body_specs
from cogsmith.keys.fabrication import Fabrication
from cogsmith.keys.material import Material
from cogsmith.part_data import Entry, PartData
from cogsmith.result import Check, Findings, Part, Place

if TYPE_CHECKING:
    from cogsmith.keys.toothed import Toothed

_THIN_WALL = 1.0
"""In modules: a little under half the height of a tooth."""


def add_parts(findings: Findings, design: "Toothed", gears: Sequence[ToothedPart]) -> list[Moments]:
    """Add a toothed kind's parts, masses and checks of bodies. Returns each part's moments in kg and mm."""
    module = gears[0].module
    findings.resolved["face_width"] = width = design.width_for(module)
    return add_bodies(
        findings,
        [replace(gear, designed=design.with_rounded_tips(gear.designed, gear.module)) for gear in gears],
        design.body,
        design.material,
        width,
        design.tolerance_for(module),
        design.fabrication,
        design.helix,
        design.herringbone,
    )


def add_bodies(
    findings: Findings,
    gears: Sequence[ToothedPart],
    body: Body,
    material: Material,
    width: float,
    tolerance: float,
    fabrication: Fabrication | None = None,
    helix: float = 0.0,
    herringbone: bool = False,
) -> list[Moments]:
    """The same for any outlines, whose teeth are already as made. Those with a `solid` get no moments."""
    fabrication = fabrication or Fabrication()
    solids, placed = body_solids(gears, body, width, tolerance, fabrication, helix, herringbone)
    for solid, features, name in zip(solids, placed, material.names(len(solids)), strict=True):
        findings.parts.append(body_part(solid, features, fabrication).with_data(material=name))
    weights, checks = add_body_values(findings, solids, placed, material, fabrication, helix)
    findings.checks += checks
    return weights


def add_body_values(
    findings: Findings,
    solids: Sequence[BodySolid],
    placed: Sequence[Features],
    material: Material,
    fabrication: Fabrication,
    helix: float,
) -> tuple[list[Moments], list[Check]]:
    """Add the sizes, masses and notes of some bodies. Returns their moments, and the checks on them."""
    gears = [solid.gear for solid in solids]
    tolerance = solids[0].tolerance
    densities = material.densities(len(gears))
    for solid, features in zip(solids, placed, strict=True):
        findings.notes += _notes(solid, features, fabrication)
    _add_sizes(findings, solids)
    if any(features.windows for features in placed):
        record(findings, "mm", spoke_width=[features.spoke_width for features in placed])
    weights = []
    if not any(gear.solid for gear in gears):
        weights = list(map(_weight, solids, densities))
        record_masses(findings, weights, tolerance)
    checks = _body_checks(gears, placed)
    if fabrication.process.cutter:
        outlines = {gear.name: gear.designed for gear in gears}
        checks.append(fabrication.reach_check(outlines, gears[0].module, tolerance, helix))
        if helix:
            findings.notes.append(
                "On helical teeth, the tool's reach is estimated in the transverse section."
            )
    if fabrication.kerf:
        findings.notes.append(
            "The drawings already allow for the kerf, so switch your machine's kerf compensation off."
        )
    return weights, checks


def body_solids(
    gears: Sequence[ToothedPart],
    body: Body,
    width: float,
    tolerance: float,
    fabrication: Fabrication,
    helix: float = 0.0,
    herringbone: bool = False,
) -> tuple[list[BodySolid], list[Features]]:
    """Each gear's solid, and the features that were placed in it."""
    repeats = all(gear.is_closed for gear in gears)
    solids = []
    placed = []
    faults = list[Fault]()
    for index, (gear, spec) in enumerate(zip(gears, body_specs(body, gears), strict=True)):
        pitch = math.pi * gear.module / abs(math.sin(helix)) if helix else math.inf
        face = Face(gear.width or width, herringbone, pitch, repeats)
        sections = [gear.designed]
        if gear.section_at and not gear.is_closed:
            sections.append(gear.section_at(face.depth))
        placer = Placer(gear, sections, body.rim_for(gear.module, index), fabrication.process, tolerance)
        try:
            features = placer.place(spec)
            solid = _solid(gear, face, features, spec, fabrication, tolerance)
            _ = solid.chamfered_off  # Refuses a chamfer that does not fit.
        except InputError as error:
            faults += [fault for fault in error.faults if fault not in faults]
            continue
        solids.append(solid)
        placed.append(features)
    if faults:
        raise InputError(*faults)
    return solids, placed


def _solid(
    gear: ToothedPart,
    face: Face,
    features: Features,
    spec: BodySpec,
    fabrication: Fabrication,
    tolerance: float,
) -> BodySolid:
    def made(contour: Outline | None) -> Outline | None:
        return contour and fabrication.process.as_made(contour, tolerance)

    holes = tuple(fabrication.process.as_made(hole, tolerance) for hole in (*gear.holes, *features.holes))
    rim = made(features.rim)
    bore = made(features.bore)
    return BodySolid(gear, face, rim, bore, holes, spec, fabrication.clearance, tolerance)


def body_part(solid: BodySolid, features: Features, fabrication: Fabrication) -> Part:
    gear = solid.gear
    tolerance = solid.tolerance
    shape = cache(solid.standing)
    path = None

    def mesh() -> Mesh:
        from cogsmith.geometry.solids.tessellation import mesh_of

        return mesh_of(gear.faceted(shape()) if gear.faceted else shape(), tolerance)

    if fabrication.kerf:
        contours = (features.rim, gear.designed, features.bore, *gear.holes, *features.holes)
        outer, *holes = (fabrication.process.path(contour, tolerance) for contour in contours if contour)
        path = Section(outer, tuple(holes))
    return Part(
        gear.name,
        None if gear.solid else solid.section,
        solid.face.width,
        None if solid.is_prism else mesh,
        gear.placements,
        gear.guides,
        tolerance,
        shape=None if solid.is_prism else shape,
        cut_path=path,
        data=replace(body_data([solid]), timing_lines=features.timing_lines),
    )


def body_data(layers: Sequence[BodySolid]) -> PartData:
    """For the drawing of one body, or of several that lie on one another."""
    teeth = []
    features = []
    bottom = 0.0
    for layer in layers:
        if layer.gear.data:
            teeth.append(layer.gear.data.across(bottom, bottom + layer.face.width))
        bottom += layer.face.width
        spec = layer.spec
        if spec.hub_diameter and spec.set_screw:
            features.append(Entry("Radial hole for a set screw, mid-hub", spec.set_screw, "mm", "⌀"))
        if spec.chamfer:
            features.append(Entry("Chamfer at 45°", spec.chamfer, "mm"))
        if layer.clearance:
            features.append(Entry("Clearance, taken off already", layer.clearance, "mm"))
    return PartData(teeth=tuple(teeth), features=tuple(dict.fromkeys(features)))


def _notes(solid: BodySolid, features: Features, fabrication: Fabrication) -> list[str]:
    name = solid.gear.name
    spec = solid.spec
    notes = []
    if features.lightening_holes < spec.lightening_holes:
        notes.append(
            f"The {name} fits {features.lightening_holes} of {spec.lightening_holes} lightening holes."
        )
    if features.windows < spec.spokes:
        notes.append(
            f"The {name} has room for {features.windows} of the {spec.spokes} windows between spokes."
        )
    radius = fabrication.process.cutter / 2
    if spec.bore.size and not spec.bore.is_plain and radius > fabrication.clearance:
        notes.append(
            f"The cut leaves a radius of {radius:g} mm in the corners of the {name}'s bore. "
            "File them, or chamfer the shaft or key."
        )
    return notes


def _add_sizes(findings: Findings, solids: Sequence[BodySolid]) -> None:
    widths, depths = zip(*(solid.spec.bore.keyway for solid in solids), strict=True)
    if any(widths):
        record(findings, "mm", keyway_width=widths, keyway_depth=depths)
    if rims := [2 * abs(solid.rim.points[0]) for solid in solids if solid.rim]:
        record(findings, "mm", ring_outer_diameter=rims)


def _weight(solid: BodySolid, density: float) -> Moments:
    moments = solid.moments() * (density * 1e-9)
    return Moments(moments.size) if solid.gear.form == "rack" else moments


def _body_checks(gears: Sequence[ToothedPart], placed: Sequence[Features]) -> list[Check]:
    checks = []
    gear, thinnest = min(zip(gears, placed, strict=True), key=lambda pair: pair[1].wall)
    if thinnest.wall_key:
        wall = thinnest.wall
        limit = _THIN_WALL * gear.module
        message = f"The thinnest wall under the roots is {wall:.2f} mm, in the {gear.name}."
        if is_thin := wall < limit - 1e-9:
            other = "make the rack taller" if gear.form == "rack" else "use more teeth"
            message += f" A tooth may break out with it. Change {thinnest.wall_key}, or {other}."
        checks.append(
            Check(
                "wall_thickness", "warn" if is_thin else "pass", wall, limit, message, "mm", Place(gear.name)
            )
        )
    if bare := [gear.name for gear, features in zip(gears, placed, strict=True) if features.lacks_mark]:
        message = (
            f"The {' and the '.join(bare)} had no room for a timing mark. Scribe one where the parts meet in "
            "the assembly drawing, or use a smaller bore or a wider body.rim."
        )
        checks.append(Check("timing_marks", "warn", None, None, message, place=Place(bare[0])))
    return checks


def add_pile(
    findings: Findings,
    pile: Pile,
    placed: Sequence[Features],
    toothed: Sequence[int],
    material: Material,
    fabrication: Fabrication,
    section: Section | None = None,
) -> None:
    """Add a pile as the one part `gear`, whose drawing holds `section`. With a kerf, each layer is a part.

    `placed` holds each layer's features, and `toothed` the indices of the layers that have teeth.
    """
    layers = pile.layers
    gears = [layers[index].gear for index in toothed]
    tolerance = min(layer.tolerance for layer in layers)
    weights = [_weight(layer, material.densities(1)[0]) for layer in layers]
    if fabrication.kerf:
        for layer, features, level in zip(layers, placed, pile.levels, strict=False):
            part = body_part(layer, features, fabrication).with_data(material=material.names(1)[0])
            findings.parts.append(replace(part, placements=(replace(part.placements[0], z=level),)))
        findings.notes.append(
            "The drawings already allow for the kerf, so switch your machine's kerf compensation off."
        )
        findings.notes.append("A flat cut makes each layer a part of its own. Join them by bolts or glue.")
    else:
        shape = cache(pile.shape)

        def mesh() -> Mesh:
            from cogsmith.geometry.solids.tessellation import mesh_of

            return mesh_of(shape(), tolerance)

        guides = gears[0].guides if section else {}
        height = pile.levels[-1]
        part = Part("gear", section, height, mesh, gears[0].placements, guides, tolerance, shape=shape)
        findings.parts.append(replace(part, data=body_data(layers)).with_data(material=material.names(1)[0]))
        weights = [sum(weights, Moments())]
    for index in toothed:
        findings.notes += _notes(layers[index], placed[index], fabrication)
    _add_sizes(findings, layers[:1])
    if spoked := [features.spoke_width for features in placed if features.windows]:
        findings.add("mm", spoke_width=spoked[0])
    record_masses(findings, weights, tolerance)
    checks = []
    for gear, index in zip(gears, toothed, strict=True):
        checks += _body_checks([gear], [placed[index]])
        if fabrication.process.cutter:
            helix = math.asin(math.pi * gear.module / layers[index].face.pitch)
            outlines = {gear.name: gear.designed}
            checks.append(fabrication.reach_check(outlines, gear.module, layers[index].tolerance, helix))
    findings.checks += worst_of_layers(checks, None if fabrication.kerf else "gear")
