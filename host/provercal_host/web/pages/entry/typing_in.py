"""The page on which a draft is typed, and the answers to its script."""

import secrets
from dataclasses import dataclass, replace

import flask
from werkzeug.exceptions import BadRequest
from werkzeug.wrappers import Response

from provercal_host.errors import Refusal
from provercal_host.web.drafts import layout, saving
from provercal_host.web.drafts.draft import Draft
from provercal_host.web.drafts.store import ChangedElsewhere, NoSuchDraft
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.entry.form_view import form_html
from provercal_host.web.pages.entry.lab import REGISTER_HAS_MISTAKES, drafts, register_if_any
from provercal_host.web.pages.entry.result_view import live_parts

_LONGEST_TEXT, _LONGEST_NAME = 10_000, 200  # the core's limit for a text is lower


@dataclass(frozen=True)
class _Change:
    """What a tab sends: the boxes that it has changed, and perhaps something to do."""

    revision: int
    tab: str
    number: int
    values: dict[str, str]
    units: dict[str, str]
    action: str
    subject: str  # of the action

    @staticmethod
    def sent() -> "_Change":
        match flask.request.get_json():
            case {
                "revision": int(revision),
                "tab": str(tab),
                "number": int(number),
                "values": dict(values),
                "units": dict(units),
                "action": str(action),
                "subject": str(subject),
            } if all(
                isinstance(text, str) and len(text) <= _LONGEST_TEXT and len(name) <= _LONGEST_NAME
                for name, text in (values | units).items()
            ):
                return _Change(revision, tab, number, values, units, action, subject)
        raise BadRequest("That is no change to a draft.")

    def apply_to(self, draft: Draft) -> None:
        draft.values = {name: text for name, text in (draft.values | self.values).items() if text}
        draft.units |= self.units


def sheet() -> Response | str:
    try:
        draft = drafts().read(flask.request.args["draft"])
    except NoSuchDraft as refusal:
        flask.flash(str(refusal), "warn")
        return flask.redirect(flask.url_for("entry.index"))
    live = live_parts(draft, [], was_saving=False)
    return flask.render_template(
        "entry/sheet.html", title=draft.title, draft=draft, form=form_html(draft), live=live
    )


def change() -> tuple[dict[str, object], int]:
    """Keep a tab's change, do what it asks, and answer with the draft's new state."""
    sent, store = _Change.sent(), drafts()
    answer: dict[str, object] = {}
    try:
        with store.held(flask.request.args["draft"], sent.revision, sent.tab, sent.number) as draft:
            sent.apply_to(draft)
            refused = _reshape(draft, sent.action, sent.subject)
            store.write(draft)
            if sent.action == "save":
                saved = _save(draft)
                if not saved.refused:
                    store.discard(draft.id)
                    return {"next": _page_after(draft, saved)}, 200
                store.write(draft)
                refused = saved.refused
    except (ChangedElsewhere, NoSuchDraft) as refusal:
        return {"message": str(refusal), "is_gone": isinstance(refusal, NoSuchDraft)}, 409
    if sent.action:
        answer["form"] = form_html(draft)
    parts = live_parts(draft, refused, was_saving=sent.action == "save")
    return answer | parts | {"revision": draft.revision, "title": draft.title}, 200


def copy() -> dict[str, str]:
    """Keep a tab's boxes as a draft of their own, since another tab has changed the first."""
    sent = _Change.sent()
    draft = replace(drafts().read(flask.request.args["draft"]), id=secrets.token_hex(4), tab="")
    sent.apply_to(draft)
    drafts().write(draft)
    return {"next": flask.url_for("entry.sheet", draft=draft.id)}


def discard() -> Response:
    drafts().discard(flask.request.form["draft"])
    flask.flash("The draft was discarded.", "good")
    return flask.redirect(flask.url_for("entry.index"))


def _reshape(draft: Draft, action: str, subject: str) -> list[saving.NotSaved]:
    try:
        match action:
            case "run":
                layout.add_run(draft)
            case "standard":
                layout.add_standard(draft)
            case "section":
                layout.add_section(draft, subject)
            case "expand":
                draft.expanded = sorted(set(draft.expanded) ^ {subject})
            case "decimals" if subject in (",", "."):
                draft.decimal_marks += subject
    except Refusal as refusal:
        return [saving.NotSaved(str(refusal))]
    return []


def _save(draft: Draft) -> saving.Saved:
    try:
        register = None if draft.amends else register_if_any()
    except Refusal:
        return saving.Saved(refused=[saving.NotSaved(REGISTER_HAS_MISTAKES)])
    with current_lab().archive() as archive:
        return saving.save(draft, register, archive)


def _page_after(draft: Draft, saved: saving.Saved) -> str:
    """Announce what was saved, and return the address of its record or its job."""
    if draft.is_batch:
        count = len(draft.saved)
        flask.flash(f"The batch is archived, in {count} record{'s' * (count != 1)}.", "good")
        return flask.url_for("records.job", job=saved.job)
    if saved.held:
        flask.flash("This sheet was in the archive already, so nothing was added.", "warn")
    else:
        corrects = f" It takes the place of {draft.amends}." if draft.amends else ""
        flask.flash(f"Saved as record {saved.new[0]}.{corrects}", "good")
    return flask.url_for("records.record", name=(saved.new or saved.held)[0])
