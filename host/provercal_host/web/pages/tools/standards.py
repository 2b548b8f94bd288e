"""The tool that puts the lab's own certificate of one of its standards into the register."""

from dataclasses import dataclass

import flask
from flask.typing import ResponseReturnValue

from provercal_host import find_calibration
from provercal_host.control_charts import own_standards
from provercal_host.control_charts.own_standards import OutdatedStandard
from provercal_host.register import updating
from provercal_host.register.updating import StandardUpdate
from provercal_host.report.blocks import printed, sentence_case
from provercal_host.web.lab_folder import current_lab
from provercal_host.web.pages.records.common import TypedBoxes, register_or_mistakes


@dataclass(frozen=True)
class Proposal:
    """An outdated standard, with the values that it has and those that it would get."""

    outdated: OutdatedStandard
    listed: dict[str, object]
    update: StandardUpdate

    @property
    def rows(self) -> list[tuple[str, str, str]]:
        """Each value's label, what it is, and what it will be."""
        return [
            (
                "Coverage factor k" if key == "k" else sentence_case(key.replace("_", " ")),
                printed(str(self.listed.get(key, ""))),
                printed(str(value)),
            )
            for key, value in self.update.items()
        ]


def standards_page(boxes: TypedBoxes | None = None) -> str:
    return flask.render_template(
        "tools/standards.html",
        proposals=_proposals(),
        has_mistakes=register_or_mistakes()[1],
        boxes=boxes or TypedBoxes(),
    )


def update_standard() -> ResponseReturnValue:
    """Update a standard, but only from the very certificate that the page showed."""
    boxes = TypedBoxes()
    number = boxes.typed("certificate")
    chosen = next((each for each in _proposals() if each.outdated.issued.number == number), None)
    if chosen is None:
        flask.flash("The register or the archive changed meanwhile. Nothing was updated.", "warn")
        return flask.redirect(flask.url_for(".standards"))
    box, update, name = f"due-{number}", chosen.update, chosen.outdated.standard.id
    if (due := boxes.day(box)) and due <= chosen.outdated.job.date:
        boxes.errors[box] = f"This is not after its calibration, on {chosen.outdated.job.date}."
    if boxes.errors:
        return standards_page(boxes), 422
    if due:
        update["due"] = due
    updating.update_standard(current_lab().lab_file, name, update)
    flask.flash(f"Standard {name} now has the values of certificate {number}.", "good")
    return flask.redirect(flask.url_for(".standards"))


def _proposals() -> list[Proposal]:
    register, _ = register_or_mistakes()
    if register is None:
        return []
    with current_lab().archive() as archive:
        return [
            Proposal(
                each,
                register.as_written(each.standard),
                each.update_from(find_calibration.in_archive(each.job.name, archive)),
            )
            for each in own_standards.outdated(register, archive)
        ]
