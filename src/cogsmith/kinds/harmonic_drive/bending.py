"""The flexspline's shape and bending stress on its generator, and the checks on that model."""

import math

import numpy as np

from cogsmith.analysis.drives.harmonic.beam_model import RingSolution
from cogsmith.analysis.drives.harmonic.flexspline import Deflection
from cogsmith.analysis.drives.harmonic.stress import WaveBending
from cogsmith.kinds.harmonic_drive.ring import ANGLE_LABEL, FlexsplineRing
from cogsmith.numerics.arrays import Floats
from cogsmith.result import Chart, Check, Findings, Series, Status

_ADVISED_CONTACT = (20.0, 40.0)
"""The half angles of contact on a disc that pass without a warning, in degrees."""
_MODEL_ERROR = 0.03
"""The check warns where the closed form and the beam elements differ by more than this share."""


def add_bending(findings: Findings, ring: FlexsplineRing) -> WaveBending:
    angle = np.linspace(-np.pi, np.pi, 721)
    bent = ring.wave.at(angle)
    modulus = ring.keys.material.elastic(2)[0].modulus
    stress = modulus * bent.bending * ring.thickness / 2
    curvature = 1 / ring.radius + bent.bending
    findings.add("mm", neutral_radius=ring.radius, equivalent_thickness=ring.thickness)
    findings.add("mm", radial_deflection=ring.deflection, trough_deflection=bent.radial.min())
    findings.add("mm", max_tangential_displacement=bent.tangential.max())
    findings.add("mm", min_curvature_radius=1 / curvature.max(), max_curvature_radius=1 / curvature.min())
    findings.add("deg", max_rotation=np.degrees(bent.rotation.max()))
    findings.add("MPa", max_bending_stress=stress.max(), min_bending_stress=stress.min())
    if ring.wave.half_angle is not None:
        findings.add("deg", contact_half_angle=math.degrees(ring.wave.half_angle))
        findings.checks.append(_contact_arc(ring, math.degrees(ring.wave.half_angle)))
    elements = ring.elements()
    _add_cross_check(findings, ring, elements)
    findings.charts += _charts(ring, angle, bent, stress, elements)
    findings.notes.append(
        "The unloaded flexspline is modeled as a thin ring, whose thickness is its wall plus one module. "
        "The gaps between the teeth are those in the middle of the face."
    )
    return WaveBending(crest=float(stress.max()), trough=-float(stress.min()))


def _contact_arc(ring: FlexsplineRing, degrees: float) -> Check:
    least, most = _ADVISED_CONTACT
    message = f"The flexspline lies on each disc for {degrees:.1f}° each side of the crest."
    limit = least if degrees < (least + most) / 2 else most
    if least <= degrees <= most:
        return Check("contact_arc", "pass", degrees, limit, message, "deg")
    way = "larger" if degrees < least else "smaller"
    message += f" {least:g}° to {most:g}° is usual. For the same deflection, use a {way} disc_diameter."
    return Check("contact_arc", "warn", degrees, limit, message, "deg")


def _add_cross_check(findings: Findings, ring: FlexsplineRing, elements: RingSolution) -> None:
    bent = ring.wave.at(elements.angle)
    apart = np.hypot(elements.radial - bent.radial, elements.tangential - bent.tangential).max()
    bending = np.abs(elements.bending - bent.bending).max() / bent.bending.max()
    error = float(max(apart / ring.deflection, bending))
    linear = ring.wave.at(ring.line.angle)
    shift = np.abs(ring.line.moved - linear.radial - 1j * linear.tangential).max()
    findings.add("mm", finite_element_deviation=apart, large_deflection_shift=shift)
    status: Status = "pass" if error <= _MODEL_ERROR else "warn"
    message = f"Beam elements give the same displacement and curvature within {error:.2%}."
    if status == "warn":
        message += " The ring is too thick for the thin-ring theory. Use a thinner wall or more teeth."
    findings.checks.append(Check("ring_model", status, error, _MODEL_ERROR, message))


def _charts(
    ring: FlexsplineRing, angle: Floats, bent: Deflection, stress: Floats, elements: RingSolution
) -> list[Chart]:
    def chart(name: str, title: str, label: str, values: Floats, *more: Series) -> Chart:
        return Chart(name, title, ANGLE_LABEL, label, (Series(name, np.degrees(angle), values), *more))

    def at_nodes(name: str, values: Floats) -> Series:
        return Series(name, np.degrees(elements.angle[::4]), values[::4], "points")

    return [
        chart(
            "radial",
            "Displacement of the flexspline",
            "displacement (mm)",
            bent.radial,
            Series("tangential", np.degrees(angle), bent.tangential),
            at_nodes("radial, finite elements", elements.radial),
            at_nodes("tangential, finite elements", elements.tangential),
        ),
        chart("rotation", "Rotation of the teeth", "rotation (deg)", np.degrees(bent.rotation)),
        chart(
            "curvature",
            "Curvature of the neutral line",
            "curvature (1/m)",
            1000 * (1 / ring.radius + bent.bending),
            at_nodes("finite elements", 1000 * (1 / ring.radius + elements.bending)),
        ),
        chart("bending_stress", "Bending stress outside the equivalent ring", "stress (MPa)", stress),
    ]
