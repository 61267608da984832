"""What all the chips on a board share."""

import math

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_MOST_VIOLATIONS = 1000  # a faulty driver repeats itself, perhaps for days
_GARBLED_US = 500_000  # by then a driver must have set the chip up again
# Both are assumptions: how fast a meter follows the air, and its terminals follow its sensor.
_METER_S = 600
_TERMINALS_S = 20
_STEP_US = 20_000  # a millikelvin or two at most, and saves solving again at every byte


class Surroundings:
    def __init__(self, now_us: "Callable[[], int]") -> None:
        self._now_us = now_us
        self.room_c = 23.0
        self.moved_from_c: float | None = None  # where the whole meter was at time zero
        self.violations: list[str] = []
        self.excused = False  # firmware that cannot hear the chips has to guess what they are
        self._garbled_until_us = 0

    @property
    def board_c(self) -> float:
        """The temperature of every chip."""
        if self.moved_from_c is None:
            return self.room_c
        return self.room_c + (self.moved_from_c - self.room_c) * self._left(_METER_S)

    @property
    def terminals_c(self) -> float:
        if self.moved_from_c is None:
            return self.room_c
        left = _METER_S * self._left(_METER_S) - _TERMINALS_S * self._left(_TERMINALS_S)
        return self.room_c + (self.moved_from_c - self.room_c) * left / (_METER_S - _TERMINALS_S)

    def _left(self, constant_s: int) -> float:
        return math.exp(-(self._now_us() // _STEP_US * _STEP_US) * 1e-6 / constant_s)

    def garble(self) -> None:
        """A chip that resets within a frame takes the rest for commands. No driver can help it."""
        self._garbled_until_us = self._now_us() + _GARBLED_US

    def violate(self, text: str) -> None:
        blameless = self.excused or self._now_us() < self._garbled_until_us
        if not blameless and len(self.violations) < _MOST_VIOLATIONS:
            self.violations.append(text)
