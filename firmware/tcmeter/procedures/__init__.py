"""Verification and calibration procedures: the vocabulary of their rules, and where they are.

A procedure is one file here, rules_NAME.py, with a subclass `Rules` of `Procedure`.
`plan` says what work the rules call for, `judge` what finished work shows, `record` how it is
stored; meter and host share those. `run` and `watch` do the work on the meter.
"""

import os

from tcmeter.thermometry.decision import CLASSES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Final, Literal

    from tcmeter.procedures import shapes

# The kinds of finding. The first three are also outcomes.
FAIL: "Final" = "fail"  # the probe is at fault
INVALID: "Final" = "invalid"  # the work was done against the rules, so it shows nothing
INCOMPLETE: "Final" = "incomplete"  # some of the work was not done
NOTE: "Final" = "note"  # to be stated in the certificate; it changes no outcome

FAR_OFF = "far_off"  # the name of a note that must stand beside the verdict, as a warning

ICE_BATH_MC = 500  # a junction further than this from 0 °C is not in melting ice
_OVERREACH_MC = 20_000  # how far beyond its certificate a standard may be used


class Question:
    """Something that the meter cannot measure, and what the answer must be.

    Without a `unit` the answer is True or False, and False is a breach. With one, the answer and
    its limits are whole THOUSANDTHS of the unit that ends the name: `room_c` 23_500 is 23.5 °C.
    The limits are inclusive unless `strict`, and count from the fact `origin` if one is named.

    `breach` is the kind of finding that a bad answer makes, or None if any answer will do.
    `when` maps facts and earlier answers to what they must be for the question to apply: True or
    False, a string of type letters, or an inclusive (lowest, highest) with None for no bound.
    The fact "conformity" says whether the probe is judged against a class.
    Questions may share a name if no two of them apply at once.
    """

    def __init__(
        self,
        name: str,
        section: str,
        text: str,
        breach: "shapes.Kind | None" = None,
        unit: "str | None" = None,
        limits: "shapes.Bounds" = (None, None),
        *,
        when: "dict[str, shapes.Condition] | None" = None,
        strict: bool = False,
        origin: "Literal['low_mc', 'high_mc'] | None" = None,
    ) -> None:
        self.name = name
        self.section = section
        self.text = text
        self.breach = breach
        self.unit = unit
        self.limits = limits
        self.when = when or {}
        self.strict = strict
        self.origin = origin


class Procedure:
    """Every rule that a procedure can state. None means that it has no such rule.

    shapes.pyi names the fields of each rule. A rules file may give them as a plain tuple.
    """

    title = ""  # for the meter's menu
    document = ""  # for the certificate

    ranges: "shapes.Ranges"  # the types covered, and their widest working ranges
    tolerance: "shapes.Tolerance"
    # True: a calibration. A class and a decision rule are the customer's choice.
    # False: a verification. It needs a class, and uses simple acceptance.
    calibration = False
    # In the order of the work.
    questions: "tuple[Question, ...]" = ()
    # The sections in which a bad answer ends the work.
    ending: "tuple[str, ...]" = ()
    # A question whose yes means that the meter's cold junction must be set to "fixed".
    ice_bath_question: "str | None" = None

    # Where a verification leaves three or more points free, three must lie in the part of the
    # range in which the class sets a limit, and span half of it.
    points: "shapes.Count"
    # Evenly spread over the range, for a probe that is a standard.
    standard_points: "shapes.Count | None" = None
    # With this rule, those counted by `points` must be required points of the table.
    table_points: "shapes.Table | None" = None
    # Evenly spread from the bottom of the range to its top, or to the highest that is allowed.
    short_points: "shapes.Short | None" = None
    # How far the furnace may be from a point. Reducing a result to the point assumes that it is
    # near, so this also holds where the document names no figure.
    near_mc = 20_000

    soak: "shapes.Soak | None" = None  # at temperature, before the readings
    readings: "shapes.Count | None" = None  # which must be even in number
    spread: "shapes.Share | None" = None  # of U, which the readings' spread must stay under
    steadiness: "shapes.Share | None" = None  # of the tolerance, within which the furnace stays

    stability: "shapes.StabilityRule | None" = None  # measured, held hot, and measured again
    stability_at_highest_point = False  # else it is measured where it is held
    stability_share: "shapes.Fraction | None" = None  # of the tolerance: the most it may change
    stability_under_mc: "int | None" = None  # the change must be less than this
    stability_waived_by: "str | None" = None  # a question whose yes replaces the test

    homogeneity: "shapes.Homogeneity | None" = None

    def __init__(self) -> None:
        from tcmeter.procedures.shapes import SHAPES
        from tcmeter.thermometry import tolerance

        self._tables = tolerance  # so that they come and go with the rules
        for rule, shape in SHAPES.items():
            fields = getattr(self, rule)
            if type(fields) is tuple:
                setattr(self, rule, shape(*fields))

    def class_mc(self, letter: str, name: "str | None") -> "shapes.Span | None":
        """Where a class sets a limit; None if the type has no such class."""
        scheme = self.tolerance.scheme
        if not name or name not in CLASSES[scheme]:
            return None
        return self._tables.class_range_mc(letter, name, scheme)

    def limit_mc(self, letter: str, name: "str | None", t_mc: int) -> "int | None":
        return (
            self._tables.tolerance_mc(letter, name, t_mc, self.tolerance.scheme) if name else None
        )


def certified_mc(corrections: list[list[int]]) -> "shapes.Span | None":
    """The true temperatures between which a standard's certificate gives corrections."""
    return (sum(corrections[0]), sum(corrections[-1])) if corrections else None


def reaches(span_mc: "shapes.Span | None", t_mc: int) -> bool:
    """Whether a standard that is certified over this span, if one is known, may be used here."""
    return not span_mc or span_mc[0] - _OVERREACH_MC <= t_mc <= span_mc[1] + _OVERREACH_MC


def names() -> list[str]:
    """The procedures that are installed, in alphabetical order."""
    files = os.listdir(__file__[: __file__.rfind("__init__") - 1])
    return sorted({name[6:].split(".")[0] for name in files if name.startswith("rules_")})


def load(name: str) -> Procedure:
    try:
        return __import__(__name__ + ".rules_" + name, None, None, ("Rules",)).Rules()
    except (ImportError, ValueError):
        if name in names():  # asked only now, since listing a folder is slow on a board
            raise
        raise ValueError("there is no procedure %r" % (name,))
