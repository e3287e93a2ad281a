"""A diagnosis in words: the checks of the bearing and of its speed, and the lines that they rest on."""

from typing import Any

import numpy as np

from cogsmith.analysis.bearings.diagnosis import DEPTH_LIMIT, SHARE_LIMIT, Diagnosis, HarmonicFamily
from cogsmith.analysis.bearings.frequencies import BearingKinematics
from cogsmith.analysis.bearings.shaft_speed import ShaftSpeed
from cogsmith.result import Check, Findings, Status

_AMPLE_TURNS = 20
"""Of one ring against the other. A shorter recording without a fault gets a warning, not a pass."""
_NEAR_MISS = 0.12
"""A knock within this share of a fault's frequency may be that fault at another speed."""


def add_speed(findings: Findings, speed: ShaftSpeed, stated: float, slip: float, tolerance: float) -> None:
    """`stated` is the faster ring's speed in Hz. `slip` and `tolerance` are shares."""
    if not speed.harmonics:
        if tolerance:
            findings.notes.append(
                f"The recording shows no shaft speed within {100 * tolerance:g}% of the stated one. The "
                "stated speed is used, but it is unconfirmed."
            )
        return
    off = speed.frequency / stated - 1
    findings.add("rpm", measured_speed=60 * speed.frequency)
    seen = "harmonics" if len(speed.harmonics) > 1 else "harmonic"
    message = (
        f"The recording {'shows' if speed.is_sure else 'suggests'} {60 * speed.frequency:.5g} rpm "
        f"({seen} {', '.join(map(str, speed.harmonics))}), {off:+.1%} from the stated {60 * stated:.5g} rpm."
    )
    status: Status = "pass"
    if abs(off) > slip:
        status = "warn"
        message += (
            " Faults are sought at both speeds, and the other values hold for the stated one. Check the "
            "speed and the sample rate. If both are right, these spectral lines come from another shaft, "
            "so set recording.speed_tolerance to 0."
        )
    findings.checks.append(Check("recorded_speed", status, 100 * abs(off), 100 * slip, message, "%"))


def evidence(diagnosis: Diagnosis, rolling: BearingKinematics) -> list[dict[str, Any]]:
    return [
        {
            "fault": family.fault,
            "harmonic": peak.harmonic,
            "expected (Hz)": peak.harmonic * rolling.faults[family.fault],
            "found (Hz)": peak.frequency,
            "depth": peak.depth,
            "over noise (dB)": float(20 * np.log10(peak.prominence)),
        }
        for family in shown_families(diagnosis)
        for peak in family.peaks
    ]


def shown_families(diagnosis: Diagnosis) -> list[HarmonicFamily]:
    """The faults, or else the lines that fall short of a fault, yet are unlikely to be chance."""
    return diagnosis.faults or [
        family
        for family in diagnosis.families
        if len(family.peaks) >= 3 or (family.share >= SHARE_LIMIT and family.score > np.log(10))
    ]


def fault_check(diagnosis: Diagnosis, rolling: BearingKinematics, seconds: float, slip: float) -> Check:
    """`rolling` turns at the speed that the diagnosis used."""
    if faults := diagnosis.faults:
        others = ""
        if len(faults) > 1:
            others = (
                f" There are also lines of the {' and the '.join(family.fault for family in faults[1:])}."
            )
        message = (
            f"The {faults[0].fault} is damaged: {_described(faults[0], rolling)}.{others} Plan to replace "
            "the bearing."
        )
        return Check("bearing_fault", "fail", faults[0].depth, DEPTH_LIMIT, message)
    if doubt := _doubt(diagnosis, rolling, seconds, slip):
        depth = max((family.depth for family in shown_families(diagnosis)), default=0.0)
        return Check("bearing_fault", "warn", depth, DEPTH_LIMIT, doubt)
    message = (
        "In the envelope spectrum, no fault frequency stands out from the noise and the unrelated lines."
    )
    return Check("bearing_fault", "pass", 0.0, DEPTH_LIMIT, message)


def _doubt(diagnosis: Diagnosis, rolling: BearingKinematics, seconds: float, slip: float) -> str:
    """Why a bearing without a named fault does not pass, if it does not."""
    if diagnosis.undecided:
        return (
            "Something knocks as strongly as a fault does, but the recording cannot decide which part it "
            f"is. It may be the {' or the '.join(diagnosis.undecided)}. Measure the speed, give it with "
            "recording.speed_tolerance = 0, or inspect the bearing."
        )
    if (knock := diagnosis.unexplained) and not _is_the_cages(knock, diagnosis):
        misses = {name: knock.frequency / at - 1 for name, at in rolling.faults.items() if at}
        nearest = min(misses, key=lambda name: abs(misses[name]))
        if knock.is_hum:
            also = f" A fault of the {nearest} would lie there too." if abs(misses[nearest]) <= slip else ""
            return (
                f"Something pulses at {knock.frequency:.4g} Hz, a multiple of the mains frequency, so it "
                f"is likely electrical.{also} Record at another speed, or while the machine coasts."
            )
        if abs(misses[nearest]) > slip:
            near = ""
            if abs(misses[nearest]) <= _NEAR_MISS:
                near = f" It lies {misses[nearest]:+.1%} from the fault frequency of the {nearest}."
            return (
                f"Something knocks at {knock.frequency:.4g} Hz, which is not a fault frequency of this "
                f"bearing.{near} Check the speed, the sample rate and the bearing's sizes: if one is wrong, "
                "a fault is missed. Otherwise look at the parts nearby."
            )
    if faint := sorted(shown_families(diagnosis), key=_prominence, reverse=True):
        shown = "; the ".join(f"{family.fault} shows {_described(family, rolling)}" for family in faint)
        cage = ""
        if any(family.fault == "cage" for family in faint):
            cage = (
                " Lines at the cage's frequency can come from a damaged cage or element, but also from "
                "mere play."
            )
        return (
            f"The evidence is too weak for a diagnosis, but the {shown}.{cage} Record again later, and "
            "compare."
        )
    if hidden := [family.fault for family in diagnosis.families if not family.peaks and family.masked >= 2]:
        return (
            f"The spectrum has lines where a fault of the {hidden[0]} would lie, but they are also "
            "harmonics of the shaft's speed. Look for looseness or rubbing, or record for longer to tell "
            "the two apart."
        )
    if seconds * rolling.relative < _AMPLE_TURNS:
        return (
            "No fault shows, but a recording this short can hide weak faults. Record "
            f"{_AMPLE_TURNS / rolling.relative:.3g} s or more."
        )
    return ""


def _is_the_cages(knock: HarmonicFamily, diagnosis: Diagnosis) -> bool:
    """Whether it starts on one of the cage's own lines."""
    return any(
        abs(peak.frequency - knock.frequency) <= knock.envelope.spectrum.step
        for family in shown_families(diagnosis)
        if family.fault == "cage"
        for peak in family.peaks
    )


def _prominence(family: HarmonicFamily) -> float:
    """That of its clearest line, in dB."""
    return float(20 * np.log10(max(peak.prominence for peak in family.peaks)))


def _described(family: HarmonicFamily, rolling: BearingKinematics) -> str:
    expected = rolling.faults[family.fault]
    low, high = family.envelope.band
    harmonics = "harmonics" if len(family.peaks) > 1 else "harmonic"
    return (
        f"{len(family.peaks)} {harmonics} of {family.frequency:.5g} Hz "
        f"({family.frequency / expected - 1:+.1%} from the computed {expected:.5g} Hz) in the envelope of "
        f"{low:.0f} to {high:.0f} Hz, "
        f"up to {_prominence(family):.0f} dB over the noise"
    )
