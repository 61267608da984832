"""A run on the meter: what comes next, and storing each step as it is done.

The record on flash is the whole state. The next step is worked out from it, so a run that was
cut off anywhere goes on from there. A `Run` holds it all, so none is kept beyond a key press.
Any method may raise OSError (the disk is full) or ValueError (the record is unusable).
"""

from tcmeter import __version__, procedures
from tcmeter.modules import make_room
from tcmeter.procedures import plan
from tcmeter.storage import documents, runs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmeter.interfaces import Parts, Step
    from tcmeter.procedures import Question
    from tcmeter.procedures.shapes import (
        Hold,
        Judgement,
        ReadingSet,
        Record,
        RunSetUp,
        SetupDescription,
    )
    from tcmeter.timekeeping import Timekeeper


JUDGE = (
    "tcmeter.procedures.answers",
    "tcmeter.procedures.judge",
    "tcmeter.procedures.judge_readings",
)


def _now(time: "Timekeeper") -> "str | None":
    when = time.wall_time()
    return "%04d-%02d-%02dT%02d:%02d:%02d" % tuple(when) if when else None


def start(meter: "Parts", set_up: "RunSetUp") -> "Run":
    """Store a new run."""
    hardware = meter.hardware
    number = max([0] + hardware.disk.numbers("run", "")) + 1  # damaged ones keep theirs too
    if number > 9999:
        raise ValueError("record 9999 is the last")
    new: Record = {  # type: ignore[typeddict-item]  # MicroPython has no {**set_up}
        "number": number,
        "serial": hardware.serial_number,
        "firmware": __version__,
        "simulated": hardware.simulated,
        "started": _now(meter.time),
        "ended": None,
        "outcome": None,
        "answers_milli": {},
        "setups": [],
        "sets": [],
        "hold": None,
        "resumed": 0,
        "repeated": 0,
    }
    new.update(set_up)
    run = Run(meter, new)
    run.save()
    return run


def load(meter: "Parts", number: int) -> "Run":
    make_room("tcmeter.thermometry.tolerance", *JUDGE)
    return Run(meter, _read(meter, runs.file_name(number)))


def _read(meter: "Parts", name: str) -> "Record":
    disk = meter.hardware.disk
    document = documents.load_file(disk, name, runs.read, meter.damaged)
    if document is not None:
        from tcmeter.procedures.record import checked  # only now that the file's buffers are free

        try:
            return checked(document)
        except ValueError:
            documents.set_aside(disk, name, meter.damaged)
    raise ValueError("its record is lost")


class Run:
    def __init__(self, meter: "Parts", stored: "Record") -> None:
        self._disk = meter.hardware.disk
        self._time = meter.time
        self._record = stored
        self.number = stored["number"]
        self.name = stored["procedure"]
        self.typed = stored["reference"] == "typed"
        self._judged: Judgement | None = None
        self._rules: procedures.Procedure | None = None
        self._derive()

    @property
    def rules(self) -> procedures.Procedure:
        """Loaded late: reading and writing the record need the room."""
        self._rules = self._rules or procedures.load(self.name)
        return self._rules

    def question(self) -> "Question | None":
        """The next question, or None."""
        for question in plan.questions(self.rules, self.facts):
            if question.name not in self.facts["answers"]:
                return question
        return None

    def steps(self) -> "list[tuple[Step, int]]":
        """The (purpose, temperature) of all that follows the questions. `done` of them are done."""
        points_mc = self.facts["planned_mc"]
        steps: list[tuple[Step, int]] = [("point", t_mc) for t_mc in points_mc]
        test = plan.stability_mc(self.rules, self.facts, points_mc)
        if test:
            middle_mc = (test[1] + test[2]) // 2
            steps[:0] = [("before", test[0]), ("hold", middle_mc), ("after", test[0])]
        if self.rules.homogeneity and points_mc:
            steps.append(("withdrawn", points_mc[-1]))
        return steps

    def answer(self, name: str, value: int, last: bool = False) -> None:
        """If this is the `last` answer, the same write ends the run."""
        self._record["answers_milli"][name] = value
        self.save(last)

    def add_hold(self, hold: "Hold") -> None:
        self._record["hold"] = hold
        self._derive()
        self.save()

    def add_set(self, taken: "ReadingSet", setups: "list[SetupDescription]") -> None:
        """`setups` are the channels', which the record lists only once each."""
        known = self._record["setups"]
        for channel, setup in zip((taken["probe"], taken["standard"]), setups):
            if setup not in known:
                known.append(setup)
            if channel:
                channel["setup"] = known.index(setup)
        taken["time"] = _now(self._time)
        self._record["sets"].append(taken)
        self._derive()
        self.save()

    def undo(self) -> None:
        """Discard the last set of readings, hold or answer."""
        stored = self._record
        if self.done:
            stored["repeated"] += 1
            if self.steps()[self.done - 1][0] == "hold":
                stored["hold"] = None
            else:
                stored["sets"].pop()
            self._derive()
        else:
            for question in reversed(plan.questions(self.rules, self.facts)):
                if stored["answers_milli"].pop(question.name, None) is not None:
                    break
        self.save()

    def resume(self) -> None:
        self._record["resumed"] += 1
        self.save()

    def finish(self) -> None:
        """Judge the work as it stands, and close the record."""
        self.save(True)

    def save(self, last: bool = False) -> None:
        stored, self._judged = self._record, None
        if last:
            stored["outcome"] = self.judgement()["outcome"]
            stored["ended"], self.open = _now(self._time), False
        documents.save(self._disk, runs.file_name(self.number), runs.pieces(stored))

    def judgement(self) -> "Judgement":
        if not self._judged:
            from tcmeter.procedures.judge import judge

            make_room(*JUDGE)
            self._judged = judge(self.rules, self.facts)
        return self._judged

    def _derive(self) -> None:
        from tcmeter.procedures.record import facts

        make_room("tcmeter.procedures.record")  # the judge may come next
        stored = self._record
        self.facts = facts(stored)
        self.done = len(stored["sets"]) + (stored["hold"] is not None)
        self.open = stored["outcome"] is None
