"""Starts a lab in an empty folder, from its name, a standard and a thermometer."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import flask
from flask.typing import ResponseReturnValue

from provercal_core.schema.job import LabDetails
from provercal_core.schema.table import Table
from provercal_host.errors import Refusal
from provercal_host.files import is_file
from provercal_host.lab_file.certificate import CertificateSettings
from provercal_host.register import starting
from provercal_host.register.editing import LabVersion
from provercal_host.register.file_text import TableChange
from provercal_host.schema.fields import DeclaredField
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.register import wording
from provercal_host.web.pages.register.layout import PROBE_FORMS, RegisterLayout
from provercal_host.web.pages.register.logo import ChosenLogo, chosen_logo, saving_logo
from provercal_host.web.pages.register.sections import SECTIONS
from provercal_host.web.schema_forms import REDRAW, Form

_THERMOMETER = ":thermometer"  # the key of the list that it goes into
_OPEN_BEFORE_STARTING = (
    "static",
    "register.first_run",
    "register.logo",
    "today.example",
    "today.labs",
)
_STARTED = (
    "Nothing was saved: a lab was started in this folder meanwhile. Open the Register to see it."
)


class FirstRunLayout(RegisterLayout):
    """The register's boxes, less those that can wait."""

    def fields(self, table: type[Table], declared: Sequence[DeclaredField]) -> list[DeclaredField]:
        shown = [each for each in super().fields(table, declared) if each.key != "controller"]
        if table is CertificateSettings:
            return [each for each in shown if each.key == "country"]
        return [
            replace(f, required=True) if table is LabDetails and f.key == "name" else f
            for f in shown
        ]


def lead_to_first_run() -> ResponseReturnValue | None:
    """In an empty folder, every page leads to the first run.

    A folder that has only an archive still shows its records.
    """
    lab, request = current_lab(), flask.request
    if (
        request.endpoint is None
        or request.endpoint.startswith(_OPEN_BEFORE_STARTING)
        or lab.is_started
    ):
        return None
    if request.blueprint == "register" or (
        request.method == "GET" and not is_file(lab.archive_file)
    ):
        return flask.redirect(flask.url_for("register.first_run"))
    return None


def first_run() -> ResponseReturnValue:
    lab, posted = current_lab(), flask.request.form
    if lab.is_started and not posted:
        return flask.redirect(flask.url_for("today.index"))
    typed = {"instrument.use": "Water temperature"} | dict(posted.items())
    thermometer = "probe" if typed.get(_THERMOMETER) == "probe" else "instrument"
    empty, logo, notice = starting.empty_lab(lab.lab_file), chosen_logo(), ""
    layout = FirstRunLayout(empty, typed)
    forms = {
        key: Form(SECTIONS[key].kind, typed, layout, key, key + " 1" * SECTIONS[key].is_list)
        for key in ("lab", "certificate", "standard", thermometer)
    }
    if posted and REDRAW not in posted:
        try:
            if _start(empty, forms, logo):
                flask.flash("Your lab is ready. The Register has the rest of its details.", "good")
                return flask.redirect(flask.url_for("today.index"))
        except Refusal as refusal:
            notice = _STARTED if lab.is_started else f"Nothing was saved. {refusal}"
    return flask.render_template(
        "register/first_run.html",
        title="Welcome to provercal",
        forms=forms,
        thermometer=thermometer,
        layout=layout,
        probe_forms=PROBE_FORMS,
        logo=logo,
        notice=notice,
        folder=lab.path.resolve(),
    )


def _start(version: LabVersion, forms: Mapping[str, Form], logo: ChosenLogo) -> bool:
    """Write the lab's files. If anything is wrong, place the mistakes and write nothing."""
    for key, form in forms.items():
        if form.check():
            values = form.value | (
                {"logo": logo.name} if key == "certificate" and logo.name else {}
            )
            number = 1 if SECTIONS[key].is_list else None
            version = version.changed(TableChange(key, number, {}, values)) if values else version
        for box in form.root.walk():
            box.error = wording.for_a_form(box.error)
    for mistake in version.mistakes():
        if mistake.place != "certificate, logo":  # which is not written yet
            shown = wording.reworded(mistake, version)
            if not any(form.add(shown) for form in forms.values()):
                raise Refusal(str(shown))
    if logo.error or any(form.root.has_error for form in forms.values()):
        return False
    with saving_logo(logo) as keep_logo:
        starting.start_lab(current_lab().path, version.data)
        keep_logo()
    return True
