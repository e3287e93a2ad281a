"""A machine's motion as a chain of turns and slides."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from cogsmith.numerics.arrays import Bools, Floats

X, Y, Z = 0, 1, 2

Vector = tuple[Any, Any, Any]
"""Three components that broadcast against each other."""

Law = Callable[[Any], tuple[Any, Any]]
"""An amount and its rate, at a time. Time is the tool's own angle in radians."""

_ROUNDING = 1e-15
"""An entry of a rotation matrix below this is zero, like the cosine of a right angle."""


def steady(rate: float) -> Law:
    return lambda time: (rate * time, rate)


def inner(first: Vector, second: Vector) -> Floats:
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


def stacked(vector: Vector) -> Floats:
    """The components on a last axis."""
    return np.stack(np.broadcast_arrays(*vector), axis=-1)


def components(points: Floats) -> Vector:
    return points[..., 0], points[..., 1], points[..., 2]


@dataclass(frozen=True, eq=False)
class Step:
    axis: int
    amount: float | Floats | Law

    def at(self, time: Any) -> tuple[Any, Any]:
        return self.amount(time) if callable(self.amount) else (self.amount, 0.0)


class Turn(Step):
    """The next frame is turned counter-clockwise about an axis by `amount` radians."""


class Slide(Step):
    """The next frame is moved along an axis by `amount`."""


@dataclass(frozen=True, eq=False)
class Chain:
    """Steps from an outer frame to an inner one. Each is taken in the frame that the one before leaves."""

    steps: tuple[Step, ...]

    @cached_property
    def moves(self) -> bool:
        return any(callable(step.amount) for step in self.steps)

    @cached_property
    def _at_once(self) -> tuple[list[list[float]], list[float]] | None:
        """If every amount is one number: the rotation into the inner frame, and the shift after it."""
        if self.moves or any(np.ndim(step.amount) for step in self.steps):  # type: ignore[arg-type]
            return None
        frame = self.matrix()
        rotation = np.where(np.abs(frame[:3, :3]) < _ROUNDING, 0, frame[:3, :3]).T
        return rotation.tolist(), (-rotation @ frame[:3, 3]).tolist()

    def inward(self, point: Vector, velocity: Vector, time: Any, pace: float = 1.0) -> tuple[Vector, Vector]:
        """A moving point of the outer frame, seen from the inner one. A `pace` of 0 holds the chain still."""
        if self._at_once:
            rotation, shift = self._at_once
            x, y, z = _rotated(rotation, point)
            return (x + shift[0], y + shift[1], z + shift[2]), _rotated(rotation, velocity)
        for step in self.steps:
            amount, rate = step.at(time)
            moving = pace and callable(step.amount)
            if isinstance(step, Slide):
                point = _added(point, step.axis, -amount)
                velocity = _added(velocity, step.axis, -pace * rate) if moving else velocity
                continue
            cos, sin = np.cos(amount), -np.sin(amount)
            point = _turned(point, step.axis, cos, sin)
            velocity = _turned(velocity, step.axis, cos, sin)
            if moving:
                first, second = (step.axis + 1) % 3, (step.axis + 2) % 3
                velocity = _added(velocity, first, pace * rate * point[second])
                velocity = _added(velocity, second, -pace * rate * point[first])
        return point, velocity

    def outward(self, vector: Vector, time: Any = 0.0, is_point: bool = True) -> Vector:
        """A point or a direction of the inner frame, in the outer one."""
        for step in reversed(self.steps):
            amount = step.at(time)[0]
            if isinstance(step, Turn):
                vector = _turned(vector, step.axis, np.cos(amount), np.sin(amount))
            elif is_point:
                vector = _added(vector, step.axis, amount)
        return vector

    def matrix(self, time: float = 0.0) -> Floats:
        """M, the 4 × 4 matrix from the inner frame to the outer one."""
        probes = np.array(self.outward(components(np.eye(4, 3)), time))
        return np.vstack([_affine(probes), [0, 0, 0, 1]])

    def velocity_matrix(self, time: float) -> Floats:
        """M⁻¹·dM/dt, which gives the velocity of the inner frame's points in that frame."""
        probes = self.outward(components(np.eye(4, 3)), time)
        seen = self.inward(probes, components(np.zeros((4, 3))), time)[1]
        return np.vstack([-_affine(np.array(seen)), np.zeros(4)])


@dataclass(frozen=True, eq=False)
class Machine:
    """The work turns about the bed's z axis by `ratio` radians for each radian of the tool.

    `carrier` leads from the bed to the tool's bearings, in which the tool turns about z. The tool meets the
    work only between the two bed angles of `reach`. A tool that lies along y on one side of the work may
    end in the plane y = `tool_end`.
    """

    carrier: Chain
    ratio: float
    reach: tuple[float, float] = (-1.5, 1.5)
    tool_end: float | None = None

    def limits(self, radii: Floats) -> tuple[Floats, Bools]:
        """The reach on circles of these radii, on a first axis, and which of its two ends is the tool's."""
        ends = np.array([np.full(radii.shape, end) for end in self.reach])
        blunt = np.zeros(2, bool)
        if self.tool_end is not None:
            blunt[1 if self.tool_end < 0 else 0] = True
            ends[blunt] = np.arcsin(np.clip(self.tool_end / radii, -1, 1))
        return ends, blunt.reshape(2, *[1] * radii.ndim)

    @property
    def chain(self) -> Chain:
        """From the work to the tool."""
        return Chain((Turn(Z, steady(-self.ratio)), *self.carrier.steps, Turn(Z, steady(1.0))))


def _affine(probes: Floats) -> Floats:
    """The map that takes the three unit points and the origin to these columns."""
    return np.column_stack([probes[:, :3] - probes[:, 3:], probes[:, 3]])


def _rotated(rotation: list[list[float]], vector: Vector) -> Vector:
    """Most machines turn by right angles, so entries of 0 and 1 cost nothing here."""
    parts = []
    for row in rotation:
        terms = [
            part if entry == 1 else entry * part for entry, part in zip(row, vector, strict=True) if entry
        ]
        parts.append(sum(terms[1:], terms[0]))
    return parts[0], parts[1], parts[2]


def _added(vector: Vector, axis: int, amount: Any) -> Vector:
    parts = list(vector)
    parts[axis] = parts[axis] + amount
    return parts[0], parts[1], parts[2]


def _turned(vector: Vector, axis: int, cos: Any, sin: Any) -> Vector:
    parts = list(vector)
    first = (axis + 1) % 3
    second = (axis + 2) % 3
    parts[first] = cos * vector[first] - sin * vector[second]
    parts[second] = sin * vector[first] + cos * vector[second]
    return parts[0], parts[1], parts[2]
