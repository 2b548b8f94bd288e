"""Draws what a draft gives so far. Every figure is worked out and rounded here, not in the page."""

from dataclasses import asdict

import flask
from markupsafe import Markup

from provercal_host.errors import Refusal
from provercal_host.report import results
from provercal_host.report.batch_lines import measure_line
from provercal_host.web.drafts.draft import Draft
from provercal_host.web.drafts.preview import Preview, preview_of
from provercal_host.web.drafts.saving import NotSaved
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.entry.lab import REGISTER_HAS_MISTAKES, register_if_any
from provercal_host.web.plain_refusals import in_plain_words


def live_parts(draft: Draft, refused: list[NotSaved], was_saving: bool) -> dict[str, object]:
    """Return the parts of the page that change as the draft is typed."""
    try:
        register = None if draft.amends else register_if_any()
    except Refusal:
        preview, refused = Preview(), [NotSaved(REGISTER_HAS_MISTAKES)]
    else:
        with current_lab().archive() as archive:
            preview = preview_of(draft, register, archive)
    result = flask.render_template(
        "entry/result.html",
        draft=draft,
        preview=preview,
        refused=refused,
        was_saving=was_saving,
        results=results,
        plain=in_plain_words,
    )
    row = flask.get_template_attribute("entry/verdicts.html", "row")
    return {
        "result": Markup(result),  # the template has escaped the user's text
        "mistakes": {name: each.text for name, each in preview.mistakes.items()},
        "questions": {name: asdict(each) for name, each in preview.questions.items()},
        "supplied": preview.supplied,
        "rows": {
            key: row(each, measure_line(each.outcome), draft.saved.get(key), results)
            for key, each in preview.rows.items()
        },
    }
