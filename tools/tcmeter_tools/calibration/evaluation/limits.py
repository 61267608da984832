"""What a calibration may be judged against, besides the classes of its own procedure."""

import math
from typing import TYPE_CHECKING

from tcmeter.procedures import Procedure
from tcmeter.procedures.shapes import Tolerance
from tcmeter.thermometry.tolerance import CLASSES
from tcmeter_tools.calibration.job.values import Curve, value_at
from tcmeter_tools.conversion import millidegrees

if TYPE_CHECKING:
    from tcmeter.procedures.shapes import Span

CUSTOMER = "customer"  # the scheme and the class of the customer's own limit
_ANYWHERE_MC = (-273_150, 2_400_000)


class _Amended(Procedure):
    def __init__(self, rules: Procedure, scheme: str) -> None:
        for name in dir(rules):
            if not name.startswith("_") and not callable(value := getattr(rules, name)):
                setattr(self, name, value)
        super().__init__()
        self.tolerance = Tolerance(rules.tolerance.section, scheme)


class _CustomerLimit(_Amended):
    def __init__(self, rules: Procedure, limit_c: Curve) -> None:
        super().__init__(rules, CUSTOMER)
        self._limit_c = limit_c

    def class_mc(self, letter: str, name: str | None) -> "Span":
        if not isinstance(self._limit_c, tuple):
            return _ANYWHERE_MC
        return millidegrees(self._limit_c[0][0]), millidegrees(self._limit_c[-1][0])

    def limit_mc(self, letter: str, name: str | None, t_mc: int) -> int | None:
        low_mc, high_mc = self.class_mc(letter, name)
        # Rounded down, as a class's is; but 0.29 °C must not become 289 mK.
        limit_mc = math.floor(round(value_at(self._limit_c, t_mc / 1000) * 1000, 6))
        return limit_mc if low_mc <= t_mc <= high_mc else None


def judged_by(rules: Procedure, class_name: str | None, limit_c: Curve | None) -> Procedure:
    if limit_c is not None:
        return _CustomerLimit(rules, limit_c)
    if rules.calibration and class_name in CLASSES["astm"]:
        return _Amended(rules, "astm")
    return rules
