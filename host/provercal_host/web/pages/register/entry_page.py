"""Adds, edits and retires one entry of the register."""

from collections.abc import Mapping
from datetime import date

import flask
from flask.typing import ResponseReturnValue

from provercal_host.errors import Refusal
from provercal_host.lab_file.retired import RETIRED
from provercal_host.register import retiring
from provercal_host.register.editing import LabVersion
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.register import job_form, wording
from provercal_host.web.pages.register.entry_form import EntryForm, original_in
from provercal_host.web.pages.register.layout import JOB_FORMS, PROBE_FORMS
from provercal_host.web.pages.register.list_page import render
from provercal_host.web.pages.register.logo import ChosenLogo, chosen_logo, saving_logo
from provercal_host.web.pages.register.repair import current_version
from provercal_host.web.pages.register.sections import SECTIONS, RegisterSection, asked_section
from provercal_host.web.schema_forms import REDRAW

_GONE = (
    "Nothing was saved, because this entry was removed or renamed elsewhere while you had it open. "
    "Saving again adds it as a new one."
)


def edit() -> ResponseReturnValue:
    """Without `id`, the form is for a new entry, or for a table that is no list."""
    section, version = asked_section(), current_version()
    if flask.request.method == "GET":
        return _page(_opened(section, version), ChosenLogo())
    typed, logo = job_form.with_shortcuts(flask.request.form), chosen_logo()
    original = original_in(typed)
    number = _number_of(section, version, original) if original is not None else None
    entry = EntryForm(section, version, number, typed)
    if REDRAW in typed:
        entry.original = typed.get(":original", "")  # a conflict is reported on saving
        return _page(entry, logo)
    if entry.is_new and original is not None:
        entry.notice = _GONE
    elif not entry.is_new and original != entry.written:
        entry.keep_after_conflict(original or {})
    elif _save(entry, logo):
        return _after_saving(entry)
    return _page(entry, logo)


def forecast() -> str:
    """The panel beside a job's form, for what its boxes hold now."""
    entry = EntryForm(SECTIONS["job"], current_version(), None, flask.request.form)
    return flask.render_template("register/forecast.html", forecast=job_form.forecast_of(entry))


def retire() -> ResponseReturnValue:
    """Retire an entry as of today. With `undo`, bring it back into use."""
    section, version = asked_section(), current_version()
    number, undo = _asked_number(section, version), "undo" in flask.request.form
    entry = version.tables(section.key)[number - 1]
    name = f"{section.one.capitalize()} {section.id_of(entry)}"
    try:
        with current_lab().archive() as archive:
            retiring.set_retired(
                version, archive, section.key, number, None if undo else date.today()
            )
    except retiring.WouldAddMistakes as refusal:
        causes = "; ".join(
            f"{m.where}: {m.text}" for m in wording.listed(refusal.mistakes[:3], version)
        )
        flask.flash(f"{name} stays as it was, or the register would be wrong. {causes}.", "bad")
    except Refusal as refusal:
        flask.flash(f"{name} stays as it was: {refusal}.", "bad")
    else:
        flask.flash(f"{name} is {'in use again' if undo else 'retired'}.", "good")
    return flask.redirect(section.url(entry, number))


def _opened(section: RegisterSection, version: LabVersion) -> EntryForm:
    asked = flask.request.args
    number = _asked_number(section, version) if section.is_list and "id" in asked else None
    if (number and "copy" not in asked) or not section.is_list:
        entry = EntryForm(section, version, number)
        entry.show_present_mistakes()
        return entry
    entry = EntryForm(section, version, None)
    given = {key: asked[key] for key in ("prover", "customer") if key in asked}
    entry.start_new(version.tables(section.key)[number - 1] if number else given)
    return entry


def _asked_number(section: RegisterSection, version: LabVersion) -> int:
    name, entries = flask.request.args.get("id", ""), version.tables(section.key)
    number = flask.request.args.get("n", 0, type=int)
    if (
        section.is_list
        and 0 < number <= len(entries)
        and section.id_of(entries[number - 1]) == name
    ):
        return number
    found = section.number_of(version, name) if section.is_list else None
    return found or flask.abort(404, f'The register has no {section.one} "{name}".')


def _number_of(
    section: RegisterSection, version: LabVersion, original: Mapping[str, object]
) -> int | None:
    """Where the entry is now. Others may have been put before it since its form was opened."""
    if not section.is_list:
        return None
    entries, name = list(enumerate(version.tables(section.key), 1)), section.id_of(original)
    found = [number for number, each in entries if each == original]
    found = found or [number for number, each in entries if section.id_of(each) == name]
    asked = flask.request.args.get("n", 0, type=int)
    return asked if asked in found else next(iter(found), None)


def _save(entry: EntryForm, logo: ChosenLogo) -> bool:
    set_elsewhere: dict[str, object] = {}
    if entry.section.key == "certificate" and (logo.name or ":no-logo" in flask.request.form):
        set_elsewhere["logo"] = logo.name or None
    try:
        with saving_logo(logo) as keep_logo:
            new = entry.checked(set_elsewhere)
            if new is None or logo.error:
                return False
            entry.version.replace_with(new)
            keep_logo()
    except Refusal as refusal:
        entry.notice = f"Nothing was saved. {refusal}"
        return False
    for warning in sorted(set(new.register.warnings) - set(entry.version.register.warnings)):
        flask.flash(wording.for_a_form(warning), "warn")
    return True


def _after_saving(entry: EntryForm) -> ResponseReturnValue:
    section = entry.section
    name = f"{section.one.capitalize()} {section.id_of(entry.form.value)}"
    flask.flash(f"{name} is saved." if section.is_list else "Saved.", "good")
    if ":another" in flask.request.form:
        return flask.redirect(flask.url_for("register.edit", kind=section.key))
    return flask.redirect(section.url())


def _page(entry: EntryForm, logo: ChosenLogo) -> str:
    section, title = entry.section, entry.section.title
    if section.is_list:
        name = f"{section.one.capitalize()} {section.id_of(entry.written)}"
        title = f"New {section.one}" if entry.is_new else name
    shown = {box.field.key for box in entry.form.root.children}
    return render(
        "register/edit.html",
        section,
        entry.version,
        title=title,
        entry=entry,
        retired=entry.written.get(RETIRED),
        unknown={
            key: wording.cell(value)
            for key, value in entry.written.items()
            if key not in shown and not any(key in table.KINDS for table in section.tables)
        },
        logo=logo,
        has_logo=section.key == "certificate"
        and not any(each.place == "certificate, logo" for each in entry.version.mistakes()),
        probe_forms=PROBE_FORMS,
        job_forms=JOB_FORMS,
        forecast=job_form.forecast_of(entry) if section.key == "job" else None,
    )
