"""Before any water moves: the prerequisites of SOP 19 1.3 and 1.4, and cleanliness (2.4.1)."""

from datetime import date

from provercal_core import compute
from provercal_core.legacy import vessels
from provercal_core.legacy.deviations import is_overdue
from provercal_core.legacy.evaluation import main_volume
from provercal_core.rounding import Rounding, trimmed
from provercal_firmware.procedures.job import Entries, Job
from provercal_firmware.steps import Choose, Confirm, EnterText, Procedure, Where

PREPARE = Where("Prepare")
IDEAL = {"temperature": "20 degC", "reading": "0 L"}  # of a vessel in an ideal run
_CONDITIONS = {
    "good": "Good, with its seals intact",
    "unsealed": "Seals broken or missing",
    "damaged": "Dented or damaged",
    "both": "Damaged, and seals broken",
    "other": "Something else is amiss",
}


def plate_rows(job: Job) -> tuple[tuple[str, str], ...]:
    return ("Prover", job.prover.id), ("Nominal", trimmed(job.prover.nominal, job.prover.unit))


def identify(job: Job) -> Procedure[None]:
    rows = (*plate_rows(job), ("Job", job.id))
    yield Confirm("identify", PREPARE, "Check the plate", ok="It matches", rows=rows)
    text = "The clock is not set. Year, month, day, as 20260304."
    while "date" not in job.details:
        digits = yield EnterText("date", PREPARE, "Type today's date", text, entry="date")
        try:
            job.details["date"] = _date(digits)
        except ValueError:
            text = f"{digits} is not a date. Year, month, day, as 20260304."
    yield from _operator(job)
    yield from _condition(job)


def _operator(job: Job) -> Procedure[None]:
    """From the register's list. The one that the office named comes first."""
    names = dict.fromkeys(filter(None, [job.details.get("operator"), *job.operators]))
    options = {name: name for name in names} | {"": "Someone else"}
    question = Choose(
        "operator", PREPARE, "Who is the operator?", entry="operator", options=options
    )
    name = (yield question) if names else ""
    if job.must_ask("operator-name", not name):
        title = "The operator's name"
        typed = yield EnterText(
            "operator-name", PREPARE, title, entry="operator's name", in_letters=True, longest=40
        )
        name = name or typed
    if name:
        job.details["operator"] = name
    else:
        job.details.pop("operator", None)


def _condition(job: Job) -> Procedure[None]:
    title, entry = "How did the prover arrive?", "condition as received"
    choice = yield Choose("condition", PREPARE, title, entry=entry, options=_CONDITIONS)
    words = [_CONDITIONS.get(choice, "")]
    if job.must_ask("condition-note", choice not in ("good", "")):
        note = yield EnterText(
            "condition-note",
            PREPARE,
            "Say what is wrong",
            entry="note on the condition",
            none="Nothing to add",
            in_letters=True,
            longest=80,
        )
        words.append(note)
    if condition := ". ".join(filter(None, words)):
        job.sheet["prover"]["condition"] = condition


def _date(digits: str) -> str:
    if len(digits) != 8 or not digits.startswith("20") or not digits.isdigit():
        raise ValueError(digits)
    return date.fromisoformat(digits).isoformat()


def prerequisites(job: Job, training: str, ideal_run: Entries) -> Procedure[None]:
    """`ideal_run` has the method's own entries of a run, from which U can be foretold."""
    text = "No product may be left in it. Look inside: smell is no proof."
    yield Confirm(
        "vented", PREPARE, "Check that the prover is cleaned and vented", text, ok="It is"
    )
    yield from _certificates(job)
    yield _expected_uncertainty(job, ideal_run)
    operator = job.details.get("operator", "The operator")
    text = f"{operator} must be trained in {training}."
    yield Confirm("trained", PREPARE, "Check your training", text, ok="I am")
    text = "Clean, free of bubbles, and near the air's temperature. Enough for four fills."
    yield Confirm("water", PREPARE, "Check the water", text, ok="Ready")
    if job.details.get("place") != "laboratory":
        text = "Keep the vessels and the water out of the sun and wind."
        yield Confirm("shade", PREPARE, "Work in the shade", text, ok="Ready")


def set_up_standards() -> Procedure[None]:
    text = "Level, on a sturdy platform above the prover. Keep the hose short, and clean."
    yield Confirm("set-up", PREPARE, "Set up the standard", text)


def choose_bottom_zero(job: Job) -> Procedure[None]:
    """SOP 19 2.4.3.2 and SOP 21 2.4.4.1 allow two ways to set it."""
    if job.prover.emptying == vessels.BOTTOM_ZERO:
        options = {"bleed": "Bleed down to it", "refill": "Drain fully, refill to it"}
        title, text = "How will you set the bottom zero?", "Refilling widens the uncertainty."
        choice = yield Choose("bottom-zero", PREPARE, title, text, options=options)
        job.refills_to_zero = choice == "refill"


def cleanliness() -> Procedure[None]:
    """Clean steel drains as an even film; soil makes it bead, and keeps water back."""
    where = PREPARE.then("Cleanliness")
    options = {"clean": "An even film", "soiled": "Beads, streaks or dirt"}
    check = Choose(
        "cleanliness", where, "Fill and drain each vessel", "What is left inside?", options=options
    )
    while (yield check) == "soiled":
        text = "Use a detergent that does not foam, and rinse well."
        yield Confirm("wash", where, "Wash the vessel", text)


def _certificates(job: Job) -> Procedure[None]:
    equipment = [(standard.id, standard.due) for standard in job.standards.values()]
    equipment += [(probe.id, probe.due) for probe in job.probes.values()]
    if job.guard and job.transducer:
        equipment.append((job.transducer.id, job.transducer.due))
    weighing = [job.sheet["scale"], *job.sheet["weight"]] if "scale" in job.sheet else []
    equipment += [(each["id"], each.get("due", "")) for each in weighing]
    for name, due in equipment:
        if is_overdue(due, job.details["date"]):
            text = f"Its calibration was due on {due[:10]}. The certificate will say so."
            yield Confirm("overdue", PREPARE, f"{name} is overdue", text, ok="Use it")
    names = ", ".join(name for name, _ in equipment)
    text = f"With valid certificates: {names}."
    yield Confirm("certificates", PREPARE, "Check the equipment", text, ok="It is")


def _expected_uncertainty(job: Job, ideal_run: Entries) -> Confirm:
    result = compute(job.unpressurised() | {"run": [ideal_run | IDEAL]})
    tolerance = job.prover.tolerance
    expanded = main_volume(dict(result))["expanded_uncertainty_L"]
    shown = Rounding(job.prover.unit, expanded)
    rows = [("Expected U", "±" + shown.text(expanded))]
    rows += [("Tolerance", "±" + shown.text(tolerance))] if tolerance else []
    too_wide = tolerance is not None and expanded >= tolerance
    alert = (
        "This equipment cannot show that it is in tolerance. Ask the office." if too_wide else ""
    )
    title = "Check the uncertainty"
    return Confirm("uncertainty", PREPARE, title, ok="Go on", rows=tuple(rows), alert=alert)
