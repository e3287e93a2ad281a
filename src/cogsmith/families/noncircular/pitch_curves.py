"""Motions and curves as a design states them, with a report of how closely they were followed."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import numpy as np
from pydantic import Field

from cogsmith.design.fields import CurveSource, DataFile, FormulaText, Length
from cogsmith.design.model import Table
from cogsmith.errors import InputError, refusal
from cogsmith.geometry.curve import SmoothCurve
from cogsmith.geometry.law import Law
from cogsmith.inputs.formula import parse_formula
from cogsmith.inputs.laws import Span, formula_rates, law_of_ratio, law_of_travel
from cogsmith.numerics.arrays import as_points, turns
from cogsmith.result import Chart, Check, Findings, Series, Status
from cogsmith.wording import significant

if TYPE_CHECKING:
    from cogsmith.inputs.curves import StatedCurve
    from cogsmith.inputs.figures import Figure
    from cogsmith.inputs.polylines import Polyline

_USUAL_CORNER = 7
"""In modules: about the radius below which a standard tool undercuts badly."""
_CORNERS_IN_PERIMETER = 12
"""By default a corner's radius is at most the perimeter over this: about half the radius of a circle."""
_EXPLAINED = 2.5
"""The largest residual that passes, in multiples of the table's rounding."""
_MOST_DOTS = 2000
"""The chart of a longer table shows only every few rows."""

Coordinate = Annotated[Length, Field(ge=-1e6, le=1e6)]


def read_law(
    findings: Findings,
    law: str | None,
    ratio: str | None,
    table: DataFile | None,
    slides: bool,
    span: Span | None,
    *,
    has_range: bool = True,
) -> Law:
    """The law from the one of a travel formula, a ratio formula and a table that is given.

    Refusals advise a range only for a design that `has_range`.
    """
    if law is not None:
        return law_of_travel(law, span, has_range=has_range)
    if table is None:
        return law_of_ratio(ratio or "", span, has_range=has_range)
    from cogsmith.inputs.law_tables import law_of_table

    fitted = law_of_table(table.read(), table.name, slides, span, has_range=has_range)
    worst = int(np.abs(fitted.residuals).argmax())
    residual = float(abs(fitted.residuals[worst]))
    limit = _EXPLAINED * fitted.rounding + 1e-7
    status: Status = "pass" if residual <= limit else "warn"
    amount = f"{significant(residual, 3)} {fitted.unit}".strip()
    message = f"The smooth law is within {amount} of the table"
    if status == "pass":
        message += ", which its rounding explains."
    else:
        message += f", most at row {fitted.rows[worst]}."
        message += " That is more than its rounding, and is taken as noise or as a corner: check that row."
    findings.add(fitted.unit, table_residual=residual)
    findings.checks.append(Check("table_fit", status, residual, limit, message, fitted.unit))
    some = slice(None, None, len(fitted.angles) // _MOST_DOTS + 1)
    dots = Series("table less law", np.degrees(fitted.angles[some]), fitted.residuals[some], "points")
    label = f"residual ({fitted.unit})" if fitted.unit else "residual"
    findings.charts.append(
        Chart("table_fit", "Table against the fitted law", "driver angle (deg)", label, (dots,))
    )
    return fitted.law


def figure_of(source: CurveSource, size: float | None) -> "Figure":
    """The filled figure in a file or within points. The caller puts a refusal under its own key."""
    from cogsmith.inputs.figures import read_figure

    if isinstance(source, DataFile):
        return read_figure((source.read(), source.name), size)
    return read_figure(as_points(source), size)


def _read_polyline(source: CurveSource, size: float | None) -> "Polyline":
    from cogsmith.inputs.images import is_image
    from cogsmith.inputs.polylines import polyline_through, read_polyline

    if not isinstance(source, DataFile):
        return polyline_through(as_points(source)).sized(size)
    if is_image(source.name):
        from cogsmith.inputs.figures import picture_polyline

        return picture_polyline(source.read(), source.name, size)
    return read_polyline(source.read(), source.name).sized(size)


class CurveKeys(Table):
    """The keys that state a closed curve other than by its radius."""

    x: FormulaText | None = None
    """A formula for the x coordinate of the curve in mm, as phi runs from 0 to 2 pi. Give it together with
    `y`.
    """
    y: FormulaText | None = None
    """A formula for the y coordinate of the curve in mm. Give it together with `x`."""
    curve: CurveSource | None = None
    """The shape of the gear as a DXF, an SVG, a picture, a table of x and y (or of angle and radius), or a
    list of points [x, y].
    """
    pivot: tuple[Coordinate, Coordinate] | None = None
    """The point about which the gear turns, in the coordinates of the curve, such as [5, 0]. By default it is
    the origin if that lies well inside the curve, and otherwise the centroid.
    """
    corner_radius: Length | None = Field(None, gt=0, le=1e5)
    """The radius to which the corners of the curve are rounded, at the curve's stated size. By default it is
    about 7 times the module.
    """
    size: Length | None = Field(None, ge=0.01, le=1e5)
    """The longest extent that the curve should have. The curve is scaled about the origin to reach it. By
    default a picture is scaled to 100 mm.
    """

    def _require_both_coordinates(self) -> None:
        if (self.x is None) != (self.y is None):
            raise refusal("y" if self.y is None else "x", "This formula is missing", "Give both x and y")

    def _curve_key(self, radius: str | None) -> str:
        if self.curve:
            return "curve"
        return "pitch_curve" if radius else "x"

    def _read_figure(self, radius: str | None) -> "Figure":
        """The filled figure of `curve`, of x and y, or of a formula for the radius, at its `size`."""
        from cogsmith.inputs import curves
        from cogsmith.inputs.figures import read_figure

        with self._about_curve(radius):
            if self.curve is not None:
                return figure_of(self.curve, self.size)
            if radius is None:
                trace = curves.cartesian_trace(self.x or "", self.y or "")
                return read_figure(curves.traced_points(trace), self.size)
            # A figure's radius may reach zero or pass it, as a cardioid's does.
            rates = formula_rates(parse_formula(radius))
            return read_figure(curves.traced_points(lambda phi: [rates(phi)[0] * turns(phi)]), self.size)

    @property
    def _can_fit(self) -> bool:
        return "fit" in type(self).model_fields

    @contextmanager
    def _about_curve(self, radius: str | None) -> Iterator[None]:
        """Puts refusals under the curve's key. Those of its shape point to `fit`, if the kind has that."""
        from cogsmith.inputs.curves import ShapeError

        try:
            yield
        except InputError as error:
            faults = error.faults
            if isinstance(error, ShapeError) and self._can_fit:
                advice = ". Or set fit = true for the nearest curve that works"
                faults = tuple(replace(fault, remedy=fault.remedy + advice) for fault in faults)
            raise InputError(*faults).under(self._curve_key(radius)) from None

    def _read_pitch_curve(
        self, findings: Findings, radius: str | None, teeth: int | None, module: float | None
    ) -> tuple[SmoothCurve, float | None]:
        """The curve about its pivot, at its stated size, and how far smoothing moved it."""
        from cogsmith.families.noncircular.fidelity import fidelity_check
        from cogsmith.inputs import curves

        def rounding(perimeter: float) -> float:
            if self.corner_radius:
                return self.corner_radius
            tooth_size = perimeter / (math.pi * teeth) if teeth else (module or 0)
            return min(_USUAL_CORNER * tooth_size, perimeter / _CORNERS_IN_PERIMETER)

        with self._about_curve(radius):
            if self.curve is not None:
                line = _read_polyline(self.curve, self.size)
                findings.notes += line.notes
                stated = curves.curve_of_polyline(line, rounding)
            else:
                if radius is not None:
                    trace = curves.polar_trace(formula_rates(parse_formula(radius)))
                else:
                    trace = curves.cartesian_trace(self.x or "", self.y or "")
                stated = curves.curve_of_trace(curves.sized_trace(trace, self.size), rounding)
        if stated.corner_radius:
            findings.resolved["corner_radius"] = stated.corner_radius
            moved = f"{stated.corner_radius:.4g} mm, which moves the curve by up to {stated.deviation:.4g} mm"
            findings.notes.append(f"At its stated size, the curve's corners are rounded to {moved}.")
        elif self.corner_radius:
            raise refusal("corner_radius", "The curve has no corners", "Leave this key out")
        if check := fidelity_check(stated, self._can_fit):
            findings.checks.append(check)
        pivot = self._axis_in(stated, findings)
        findings.resolved["pivot"] = [pivot.real, pivot.imag]
        return stated.curve.shifted(-pivot), stated.deviation

    def _axis_in(self, stated: "StatedCurve", findings: Findings) -> complex:
        from cogsmith.inputs import curves

        pivot = complex(*self.pivot) if self.pivot else 0j
        is_on_outline = not self.pivot and curves.is_on_outline(stated, pivot)
        if curves.encloses(stated.curve, pivot) and not is_on_outline:
            return pivot
        middle = curves.centroid(stated.curve)
        where = "on" if is_on_outline else "outside"
        problem = f"[{pivot.real:g}, {pivot.imag:g}] lies {where} the curve"
        if not curves.encloses(stated.curve, middle):
            inner = curves.deepest_point(stated.curve)
            raise refusal(
                "pivot", problem, f"Give a point inside it, such as [{inner.real:.6g}, {inner.imag:.6g}]"
            )
        if self.pivot:
            remedy = f"Give a point inside it; its centroid is [{middle.real:.6g}, {middle.imag:.6g}]"
            raise refusal("pivot", problem, remedy)
        findings.notes.append(f"The origin lies {where} the curve, so the axis is at the curve's centroid.")
        return middle
