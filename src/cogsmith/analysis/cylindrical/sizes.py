"""Closed forms of the involute: the sizes by which a circular gear is inspected (ISO 21771)."""

import math
from dataclasses import dataclass

from cogsmith.numerics import elementwise as ew
from cogsmith.numerics.roots import bisect

_SETTLED = 1e-12
"""In radians: after so small a step of Newton's method, only rounding is left."""
_STEEPEST = math.radians(89.9)
"""No pin's center lies at a greater pressure angle."""


def involute(angle: float) -> float:
    """The involute function of ISO 21771: inv α = tan α − α, for an `angle` in radians under π/2.

    >>> round(involute(math.radians(20)), 7)  # as in the tables
    0.0149044
    """
    return ew.tan(angle) - angle


def inverse_involute(value: float) -> float:
    """The angle in radians whose involute function is `value`, which must be positive.

    >>> round(math.degrees(inverse_involute(0.0149044)), 4)
    20.0
    """
    angle = ew.lesser((3 * value) ** (1 / 3), ew.atan(value + math.pi / 2))
    for _ in range(40):
        step = (involute(angle) - value) / ew.tan(angle) ** 2
        angle -= step
        if not ew.anywhere(abs(step) > _SETTLED):
            break
    return angle


@dataclass(frozen=True)
class InvoluteTeeth:
    """Symmetric involute teeth. Lengths are in mm and angles in radians.

    `module` and `pressure_angle` are those of the normal plane. `thickness` is the normal arc on the
    reference circle: of a tooth, or of a ring's space.
    """

    teeth: int
    module: float
    pressure_angle: float
    thickness: float
    helix_angle: float = 0.0
    internal: bool = False

    @property
    def transverse_angle(self) -> float:
        """α_t, with tan α_t = tan α_n / cos β."""
        return math.atan(math.tan(self.pressure_angle) / math.cos(self.helix_angle))

    @property
    def base_diameter(self) -> float:
        """d_b = z·m_n·cos α_t / cos β."""
        return self.teeth * self.module * math.cos(self.transverse_angle) / math.cos(self.helix_angle)

    @property
    def base_helix_angle(self) -> float:
        """β_b, with sin β_b = sin β·cos α_n."""
        return math.asin(math.sin(self.helix_angle) * math.cos(self.pressure_angle))

    @property
    def _half_angle(self) -> float:
        """Half the angle that the `thickness` takes on the base circle."""
        return self.thickness / (self.teeth * self.module) + involute(self.transverse_angle)

    def _roll_at(self, diameter: float) -> float:
        return math.sqrt(max((diameter / self.base_diameter) ** 2 - 1, 1e-6))

    def span(self, count: int) -> float:
        """The base tangent length over `count` teeth, or over that many of a ring's spaces.

        W_k = d_b·cos β_b·(s_n/(z·m_n) + inv α_t + π(k − 1)/z). It can be measured only while `span_contact`
        lies on the involutes. The KHK gear reference, table 5.10, has 24 teeth with a shift of 0.4:

        >>> angle = math.radians(20)
        >>> teeth = InvoluteTeeth(24, 3, angle, thickness=3 * (math.pi / 2 + 2 * 0.4 * math.tan(angle)))
        >>> round(teeth.span(4), 4)
        32.8266
        """
        angle = self._half_angle + math.pi * (count - 1) / self.teeth
        return self.base_diameter * angle * math.cos(self.base_helix_angle)

    def span_count(self, diameter: float) -> int:
        """The number of teeth, at least 2, over which a micrometer's anvils touch closest to `diameter`."""
        angle = self._roll_at(diameter) / math.cos(self.base_helix_angle) ** 2
        return max(math.floor((angle - self._half_angle) * self.teeth / math.pi + 1.5 - 1e-9), 2)

    def span_contact(self, count: int) -> float:
        """The diameter at which a micrometer's anvils touch, over `count` teeth."""
        return math.hypot(self.base_diameter, self.span(count) * math.cos(self.base_helix_angle))

    def _pin_angle(self, pin: float) -> float | None:
        """The pressure angle at a pin's center; `None` if the pin does not rest on the involutes."""
        reach = pin / (self.base_diameter * math.cos(self.base_helix_angle))
        value = self._half_angle - reach if self.internal else self._half_angle + reach - math.pi / self.teeth
        return inverse_involute(value) if value > 0 else None

    def pin_contact(self, pin: float) -> float | None:
        """The diameter at which a pin or ball touches."""
        if (angle := self._pin_angle(pin)) is None:
            return None
        lean = pin * math.cos(self.base_helix_angle) * (1 if self.internal else -1)
        along = self.base_diameter * math.tan(angle) + lean
        return math.hypot(self.base_diameter, along) if along > 0 else None

    def over_pins(self, pin: float) -> float | None:
        """The size over two balls or pins of the diameter `pin`, or between them in a ring.

        M = d_b/cos α_K ± D, where α_K is the pressure angle at a pin's center. With an odd number of teeth,
        the first term is multiplied by cos(90°/z). It is `None` if the pins do not rest on the involutes.

        A pin of D = (π/2)·m·cos α has its center on the reference circle of a standard gear, so M = d + D:

        >>> angle = math.radians(20)
        >>> pin = math.pi / 2 * math.cos(angle)
        >>> round(InvoluteTeeth(20, 1, angle, thickness=math.pi / 2).over_pins(pin) - pin, 6)
        20.0
        """
        if (angle := self._pin_angle(pin)) is None:
            return None
        across = self.base_diameter / math.cos(angle) * math.cos(self.teeth % 2 * math.pi / (2 * self.teeth))
        return across - pin if self.internal else across + pin

    def ideal_pin(self, diameter: float) -> float:
        """The diameter of the pin that touches the flanks at `diameter`, up to 8 modules."""
        lean = math.cos(self.base_helix_angle)
        half = self._half_angle if self.internal else self._half_angle - math.pi / self.teeth
        roll = math.sqrt(max((diameter / self.base_diameter) ** 2 - 1, 0))
        # `_pin_angle` and `pin_contact`, solved for the pressure angle at the pin's center.
        angle = bisect(lambda at: math.tan(at) + lean**2 * (half - involute(at)) - roll, 0, _STEEPEST)
        pin = (half - involute(angle)) * self.base_diameter * lean * (1 if self.internal else -1)
        return min(max(pin, 0.0), 8 * self.module)
