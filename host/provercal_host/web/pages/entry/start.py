"""The Data entry page, which lists the drafts and starts new ones."""

from contextlib import suppress
from dataclasses import replace

import flask
from werkzeug.wrappers import Response

from provercal_host.errors import Refusal
from provercal_host.forms.batch.blank import fits_in_rows, for_a_batch
from provercal_host.forms.batch.columns import MOST_MEASURES, batch_methods
from provercal_host.forms.blank import BlankForm
from provercal_host.forms.prefilling import NamedEntries, forms_of_entries, forms_of_job
from provercal_host.methods import METHODS, host_method
from provercal_host.web.drafts.correcting import correction_of
from provercal_host.web.drafts.draft import Draft
from provercal_host.web.drafts.starting import draft_of, open_jobs
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.entry.importing import SUFFIXES
from provercal_host.web.pages.entry.lab import drafts, register_if_any
from provercal_host.web.plain_refusals import in_plain_words

_FIRST_ROWS = 5  # of a batch; more are added as it is typed


def index(error: str = "") -> str:
    register, is_unusable = None, True
    with suppress(Refusal):
        register, is_unusable = register_if_any(), False
    with current_lab().archive() as archive:
        jobs = open_jobs(register, archive) if register else []
    listed, unreadable = drafts().all()
    return flask.render_template(
        "entry/index.html",
        title="Data entry",
        drafts=listed,
        unreadable=unreadable,
        jobs=jobs,
        lab=register.lab_file if register else None,
        register_has_mistakes=is_unusable,
        methods=METHODS,
        batch_methods=batch_methods(),
        with_standards=[m for m in METHODS if "standard" in host_method(m).form.requests],
        suffixes=SUFFIXES,
        asked=flask.request.form,
        error=error,
    )


def start() -> Response | tuple[str, int]:
    """Start a draft from a listed job, from entries of the register, or from nothing."""
    asked = flask.request.form
    try:
        if not asked.get("job"):
            return _opened(_draft_of_entries())
        with current_lab().archive() as archive:
            provers = asked.getlist("prover")
            forms = forms_of_job(asked["job"], provers, current_lab().register(), archive)
        if len(forms) == 1:
            return _opened(draft_of(forms))
        if fits_in_rows(forms) and len(forms) <= MOST_MEASURES:
            return _opened(draft_of(forms, len(forms)))
    except Refusal as refusal:
        return index(in_plain_words(str(refusal))), 400
    names = [form.prefill.values["prover.id"] for form in forms]
    title = f"Job {asked['job']}"
    return flask.render_template("entry/provers.html", title=title, provers=names), 200


def correct() -> Response | str:
    """Open a record's correction. A GET changes nothing, so its page posts to start the draft."""
    name = flask.request.args["record"]
    with current_lab().archive() as archive:
        draft = correction_of(archive, name)
    if begun := next((each for each in drafts().all()[0] if each.amends == name), None):
        return flask.redirect(flask.url_for("entry.sheet", draft=begun.id))
    if flask.request.method == "POST":
        return _opened(draft)
    return flask.render_template("entry/correct.html", title=draft.title)


def _draft_of_entries() -> Draft:
    asked, register = flask.request.form, None
    method, is_batch = asked.get("method", ""), asked.get("kind") == "batch"
    if method not in METHODS:
        raise Refusal("Choose a method.")
    with suppress(Refusal):  # a sheet can be typed while the register is being mended
        register = register_if_any()
    if register:
        prover = "" if is_batch else asked.get("prover", "").strip()
        customer, standards = asked.get("customer", "").strip(), asked.getlist("standard")
        named = NamedEntries(customer, standards, [prover] if prover else [])
        form = forms_of_entries(method, named, register)[0]
    else:
        form = BlankForm(method, 2, host_method(method).form.default_drops, 1)
    if asked.get("units"):
        form = replace(form, metric=asked["units"] == "metric")
    return draft_of([for_a_batch(form)], _FIRST_ROWS) if is_batch else draft_of([form])


def _opened(draft: Draft) -> Response:
    drafts().write(draft)
    return flask.redirect(flask.url_for("entry.sheet", draft=draft.id))
