"""From a record or a table to a job, its certificate, and the corrections back on the meter."""

import copy
from pathlib import Path
from typing import TYPE_CHECKING

from nicegui import events, ui

from tcmeter import procedures
from tcmeter_tools.errors import UserError, counted
from tcmeter_tools.files.text import MEGABYTE
from tcmeter_tools.stored import copies
from tcmeter_tools.web import folder, work
from tcmeter_tools.web.meter.monitor import Monitor
from tcmeter_tools.web.views import parts
from tcmeter_tools.web.views.parts import box, button, download, heading, text

# What evaluates and typesets takes seconds to load, so it is imported when it is first used.
if TYPE_CHECKING:
    from tcmeter_tools.web.job_form import JobForm
    from tcmeter_tools.web.views.fields import Fields

_WHOLE = (".rec", ".toml")  # these name their procedure, which a table does not
_TABLES = (".csv", ".tsv", ".txt", ".xlsx")
_FIELD = "outlined dense stack-label"
_TO_FIRST_ERROR = """setTimeout(() => document
    .querySelector('.form :is(.q-field--error, .note.bad:not(:empty))')
    ?.scrollIntoView({block: 'center', behavior: 'smooth'}), 200)"""


def _start(source: Path, procedure: str) -> "JobForm":
    from tcmeter_tools.web.job_form import start

    return start(source, procedure)


def _issue(form: "JobForm", with_dcc: bool) -> tuple[list[Path], work.Said]:
    from tcmeter_tools.calibration.documents import issuing, results

    report = form.report()
    job = form.save()
    paths, notes = issuing.issue(report, job.with_suffix(".pdf"), with_dcc)
    notes = [*report.evaluation.evidence.notes, *notes]
    return [*paths, job], work.Said(0, results.as_text(report), notes)


class Desk:
    """The form last worked on. It outlasts the page, which a sleeping computer loads again."""

    form: "JobForm | None" = None


class Certificate:
    def __init__(self, monitor: Monitor, desk: Desk) -> None:
        self._monitor = monitor
        self._desk = desk
        self._job: tuple[JobForm, Fields] | None = None
        with box("certificate"):
            with box("card wide"):
                with heading("Start from"):
                    self._source = ui.select([], label="A record, a table or an earlier job")
                    self._source.props(_FIELD).classes("start").on_value_change(self._begin)
                    names = {name: name.upper() for name in procedures.names()}
                    self._procedure = ui.select(names, label="The table's procedure")
                    self._procedure.props(_FIELD).classes("procedure").on_value_change(self._begin)
                    ui.space()
                    self._add_upload()
                self._notes = box("report")
            self._form = box("form")
            with box("card paper") as self._paper:
                with box("buttons"):
                    self._make = button("Make the certificate", self._certify, "primary")
                    button("Save the job", self._save)
                    self._dcc = ui.checkbox("Also as XML (DCC)").props("dense size=sm")
                self._said = box("report")
                self._result = box("result")
        self._procedure.visible = self._paper.visible = False
        with self._form:
            text(
                "Choose above what to start from. Fetch a record under Stored, or add a table.",
                "empty",
            )
        if desk.form:
            self._open(copy.deepcopy(desk.form))  # another window may still be showing it

    def _add_upload(self) -> None:
        upload = ui.upload(on_upload=self._upload, auto_upload=True, max_file_size=20 * MEGABYTE)
        upload.props(f"accept={','.join(_WHOLE + _TABLES)}").style("display: none")
        upload.on_rejected(lambda: self._refuse(self._notes, "that is no record, table or job"))
        upload.on("finish", upload.reset, args=[])
        pick = f"() => getElement({upload.id}).$refs.qRef.pickFiles()"
        button("Add a file").on("click", js_handler=pick)

    def show(self) -> None:
        paths = folder.files(*_WHOLE) + folder.files(*_TABLES, folders=(Path(),))
        names = [str(path) for path in paths if not path.name.startswith("recording-")]
        self._source.set_options(names)

    def start_from(self, source: Path) -> None:
        self._source.value = None
        self.show()
        self._source.value = str(source)

    def _refuse(self, place: ui.element, cause: object) -> None:
        parts.report(place, work.Said(2, "", [str(cause)]))

    async def _upload(self, event: events.UploadEventArguments) -> None:
        name = Path(event.file.name.replace("\\", "/")).name.lstrip(".")
        try:
            if Path(name).suffix.lower() not in _WHOLE + _TABLES:
                raise UserError(f"{name} is no record, table or job")
            self.start_from(copies.keep_bytes(await event.file.read(), Path(name)))
        except (UserError, OSError, ValueError) as error:
            self._refuse(self._notes, error)

    async def _begin(self) -> None:
        if not self._source.value:
            return
        chosen = self._source.value, self._procedure.value
        source = Path(chosen[0])
        self._procedure.visible = source.suffix.lower() in _TABLES
        self._job, self._paper.visible = None, False
        for place in (self._notes, self._form, self._said, self._result):
            place.clear()
        if self._procedure.visible and not chosen[1]:
            return
        try:
            form = await work.in_turn(lambda: _start(source, chosen[1]))
        except (UserError, OSError) as error:
            self._refuse(self._notes, error)
            return
        if chosen == (self._source.value, self._procedure.value):
            self._open(form)

    def _open(self, form: "JobForm") -> None:
        from tcmeter_tools.web.views.fields import Fields

        parts.report(self._notes, work.Said(0, "", form.notes))
        self._job, self._paper.visible = (form, Fields(form, self._form, self._outdate)), True
        self._outdate()

    def _outdate(self) -> None:
        """A certificate that no longer matches the form is neither shown nor sent."""
        self._desk.form = self._job[0] if self._job else None
        self._said.clear()
        with self._result.clear():
            text("The certificate will appear here.", "empty")

    async def _save(self) -> None:
        try:
            if self._job:
                path = await work.in_turn(self._job[0].save)
                parts.report(self._said, work.Said(0, f"Wrote {path}", []))
        except (UserError, OSError) as error:
            self._refuse(self._said, error)

    async def _certify(self) -> None:
        from tcmeter_tools.calibration.job.problems import JobError

        if not self._job:
            return
        (form, fields), with_dcc = self._job, bool(self._dcc.value)
        self._outdate()
        self._make.props("loading")
        self._form.props("inert")
        try:
            paths, said = await work.in_turn(lambda: _issue(form, with_dcc))
        except JobError as error:
            fields.mark(error.problems)
            things = counted(len(error.problems), "thing")
            self._refuse(self._said, f"{things} to mend, marked in red.")
            ui.run_javascript(_TO_FIRST_ERROR)
        except (UserError, OSError) as error:
            self._refuse(self._said, error)
        else:
            fields.mark([])
            parts.report(self._said, said._replace(output=""))
            self._show_result(paths, said.output)
        finally:
            self._make.props(remove="loading")
            self._form.props(remove="inert")

    def _show_result(self, paths: list[Path], summary: str) -> None:
        async def send() -> None:
            if await parts.may_stop(self._monitor, "Pause and send"):
                words = [f"--certificate={paths[1]}"] + [f"--name={name.value}"] * bool(name.value)
                sending.props("loading")
                said = await work.command_on_meter(self._monitor, "--to", "send", *words)
                sending.props(remove="loading")
                parts.report(sent, said)

        with self._result.clear():
            frame = box(tag="iframe").props("title=Certificate")
            frame.props["src"] = folder.offer(paths[0]) + "#navpanes=0&toolbar=0&view=FitH"
            with ui.expansion("The results as text").props("dense"):
                text(summary, "printed")
            with box("buttons"):
                for path in paths:
                    download(path.name, path)
            with box("buttons"):
                name = ui.input("Probe's name on the meter", placeholder="Its serial number")
                name.props(_FIELD).classes("start")
                sending = button("Send the corrections to the meter", send)
            sent = box("report")
