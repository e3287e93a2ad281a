"""What a hobbing machine's errors do to the gear that it cuts."""

from fractions import Fraction

import numpy as np

from cogsmith.analysis.dynamics.hobbing import GeneratingError, generating_error
from cogsmith.analysis.dynamics.machine import Machine
from cogsmith.analysis.dynamics.spectra import thinned
from cogsmith.errors import refusal
from cogsmith.kinds.gear_train.keys import Hobbing
from cogsmith.result import Chart, Check, Findings, Series
from cogsmith.wording import significant


def add_hobbing(
    findings: Findings, machine: Machine, speed: float, table: Hobbing, hob: int, work: int
) -> None:
    if hob == work:
        raise refusal("hobbing.workpiece", "The hob and the workpiece are on one shaft", "Name two shafts")
    ratio = abs(machine.train.exact_ratios[work] / machine.train.exact_ratios[hob])
    findings.add("", indexing_ratio=float(ratio))
    findings.checks.append(_indexing(ratio, table))
    error = generating_error(machine, speed, hob, work, table.teeth, table.module)
    findings.add(
        "µm",
        generating_error=np.ptp(error.total),
        cumulative_pitch_error=error.cumulative_pitch_error,
        single_pitch_error=error.single_pitch_error,
    )
    if error.mesh_ranges.any():
        _add_mesh_shares(findings, error)
    if table.pitch_tolerance is not None:
        findings.checks.append(_pitch_check(error, 1000 * table.pitch_tolerance))


def _add_mesh_shares(findings: Findings, error: GeneratingError) -> None:
    order = np.argsort(-error.mesh_ranges, kind="stable")
    names = [error.meshes[at] for at in order]
    sizes = error.mesh_ranges[order]
    findings.add("µm", error_by_mesh=dict(zip(names, sizes.tolist(), strict=True)))
    findings.add("%", error_share=dict(zip(names, (100 * sizes / sizes.sum()).tolist(), strict=True)))
    findings.add("", worst_mesh=names[0])

    worst = error.worst_sample
    series = (
        Series("hob to workpiece", *thinned(error.places.ravel(), error.total.ravel())),
        Series("at each tooth", error.places[:, worst], error.total[:, worst], "points"),
    )
    title = "Error on the gear being cut"
    findings.charts.append(Chart("pitch_error", title, "tooth", "error along the pitch circle (µm)", series))
    bars = (Series("range", names, sizes, "bars"),)
    title = "Each mesh's error on the gear being cut"
    findings.charts.append(Chart("error_by_mesh", title, "mesh", "range of its error (µm)", bars))
    findings.notes.append(
        "The pitch errors are those of the drive alone, in one turn of the workpiece: "
        "the hob's own errors, runout and deflection add to them."
    )


def _pitch_check(error: GeneratingError, limit: float) -> Check:
    cumulative = error.cumulative_pitch_error
    message = f"The drive causes a cumulative pitch error of {significant(cumulative, 3)} µm."
    if cumulative > limit:
        message += f" Improve {error.worst_mesh_for_pitch} first, since it causes the most."
    return Check("pitch_error", "fail" if cumulative > limit else "pass", cumulative, limit, message, "µm")


def _indexing(ratio: Fraction, table: Hobbing) -> Check:
    wanted = Fraction(table.starts, table.teeth)
    message = f"The workpiece turns {ratio} of a turn for each turn of the hob"
    if ratio == wanted:
        return Check("indexing", "pass", float(ratio), float(wanted), message + ", as it must.")
    message += (
        f", and must turn {wanted}. Change the index gears so that it turns {wanted / ratio} times as fast."
    )
    return Check("indexing", "fail", float(ratio), float(wanted), message)
