"""The steps before any water moves: prerequisites and cleanliness (SOP 19 1.3, 1.4 and 2.4.1)."""

from datetime import date

from provercal_core import compute
from provercal_core.results.deviations import is_overdue
from provercal_core.results.evaluation import main_volume
from provercal_core.rounding import Rounding, trimmed
from provercal_core.schema import vessels
from provercal_firmware.procedures.job import Job
from provercal_firmware.steps import Choose, Confirm, EnterText, Procedure, Where
from provercal_wire.ideal_runs import IdealRun

PREPARE = Where("Prepare")
IDENTIFY = "identify"  # the name of the step that checks the nameplate
_CONDITIONS = {
    "good": "Good, with its seals intact",
    "unsealed": "Seals broken or missing",
    "damaged": "Dented or damaged",
    "both": "Damaged, and seals broken",
    "other": "Something else is amiss",
}
_GOOD_AND_VENTED = "Good, sealed, cleaned, vented"


def plate_rows(job: Job) -> tuple[tuple[str, str], ...]:
    """Return what the crew must find on the prover's nameplate."""
    return ("Prover", job.prover.id), ("Nominal", trimmed(job.nominal_l, job.prover.unit))


def identify(job: Job) -> Procedure[None]:
    """Check the prover's nameplate. Record the date, the operator and the prover's condition."""
    rows = (*plate_rows(job), ("Job", job.id))
    yield Confirm(IDENTIFY, PREPARE, "Check the plate", ok="It matches", rows=rows)
    text = "The clock is not set. Year, month, day, as 20260304."
    while not job.details.date:
        digits = yield from EnterText(
            "date", PREPARE, "Type today's date", text, entry_name="date", once_per_batch=True
        )
        try:
            job.details.date = _date(digits)
        except ValueError:
            text = f"{digits} is not a date. Year, month, day, as 20260304."
    yield from _operator(job)
    yield from _condition(job)


def _operator(job: Job) -> Procedure[None]:
    """Ask for the operator, from the office's list or by name. The job's own is listed first."""
    names = dict.fromkeys(filter(None, [job.details.operator, *job.operators]))
    options = {name: name for name in names} | {"": "Someone else"}
    question = Choose(
        "operator",
        PREPARE,
        "Who is the operator?",
        entry_name="operator",
        options=options,
        once_per_batch=True,
    )
    name = (yield from question) if names else ""
    if job.must_ask("operator-name", not name):
        title = "The operator's name"
        typed = yield from EnterText(
            "operator-name",
            PREPARE,
            title,
            entry_name="operator's name",
            in_letters=True,
            longest=40,
            once_per_batch=True,
        )
        name = name or typed
    if name:
        job.details.operator = name
    elif job.details.is_given("operator"):
        del job.details.operator


def _condition(job: Job) -> Procedure[None]:
    title, entry_name = "How did the prover arrive?", "condition as received"
    options = _CONDITIONS | ({"good": _GOOD_AND_VENTED} if job.follows else {})
    choice = yield from Choose("condition", PREPARE, title, entry_name=entry_name, options=options)
    job.is_known_vented = bool(job.follows) and choice == "good"
    words = [_CONDITIONS.get(choice, "")]
    if job.must_ask("condition-note", choice not in ("good", "")):
        note = yield from EnterText(
            "condition-note",
            PREPARE,
            "Say what is wrong",
            entry_name="note on the condition",
            if_empty="Nothing to add",
            in_letters=True,
            longest=80,
        )
        words.append(note)
    if condition := ". ".join(filter(None, words)):
        job.prover.condition = condition


def _date(digits: str) -> str:
    if len(digits) != 8 or not digits.startswith("20") or not digits.isdigit():
        raise ValueError(digits)
    return date.fromisoformat(digits).isoformat()


def prerequisites(job: Job, training: str, ideal_run: IdealRun) -> Procedure[None]:
    """Have the crew check each prerequisite. The uncertainty is predicted from `ideal_run`."""
    text = "No product may be left in it. Look inside: smell is no proof."
    if not job.follows or job.must_ask("vented", not job.is_known_vented):
        title = "Check that the prover is cleaned and vented"
        yield Confirm("vented", PREPARE, title, text, ok="It is")
    yield from _certificates(job)
    yield _expected_uncertainty(job, ideal_run)
    operator = job.details.operator or "The operator"
    text = f"{operator} must be trained in {training}."
    yield Confirm("trained", PREPARE, "Check your training", text, ok="I am", once_per_batch=True)
    text = "Clean, free of bubbles, and near the air's temperature. Enough for four fills."
    yield Confirm("water", PREPARE, "Check the water", text, ok="Ready", once_per_batch=True)
    if job.details.place != "laboratory":
        text = "Keep the vessels and the water out of the sun and wind."
        yield Confirm("shade", PREPARE, "Work in the shade", text, ok="Ready", once_per_batch=True)


def set_up_standards() -> Procedure[None]:
    text = "Level, on a sturdy platform above the prover. Keep the hose short, and clean."
    yield Confirm("set-up", PREPARE, "Set up the standard", text, once_per_batch=True)


def choose_bottom_zero(job: Job) -> Procedure[None]:
    """Ask how a bottom zero will be set. SOP 19 2.4.3.2 and SOP 21 2.4.4.1 allow two ways."""
    if job.prover.emptied_by == vessels.BOTTOM_ZERO:
        options = {"bleed": "Bleed down to it", "refill": "Drain fully, refill to it"}
        title, text = "How will you set the bottom zero?", "Refilling widens the uncertainty."
        choice = yield from Choose("bottom-zero", PREPARE, title, text, options=options)
        job.refills_to_zero = choice == "refill"


def cleanliness(job: Job) -> Procedure[None]:
    """Have each vessel washed until it drains to an even film. Soil would keep water back."""
    where = PREPARE.then("Cleanliness")
    options = {"clean": "An even film", "soiled": "Beads, streaks or dirt"}
    title = "Fill and drain the prover" if job.follows else "Fill and drain each vessel"
    check = Choose("cleanliness", where, title, "What is left inside?", options=options)
    while (yield from check) == "soiled":
        text = "Use a detergent that does not foam, and rinse well."
        yield Confirm("wash", where, "Wash the vessel", text)


def _certificates(job: Job) -> Procedure[None]:
    """Warn of each overdue piece of equipment, then have the crew check them all."""
    equipment = job.equipment()
    for name, due in equipment:
        if is_overdue(due, job.details.date):
            text = f"Its calibration was due on {due[:10]}. The certificate will say so."
            yield Confirm(
                "overdue", PREPARE, f"{name} is overdue", text, ok="Use it", once_per_batch=True
            )
    names = ", ".join(name for name, _ in equipment)
    text = f"With valid certificates: {names}."
    yield Confirm(
        "certificates", PREPARE, "Check the equipment", text, ok="It is", once_per_batch=True
    )


def _expected_uncertainty(job: Job, ideal_run: IdealRun) -> Confirm:
    tolerance = job.prover.tolerance_l
    expanded = main_volume(compute(job.sheet_to_compute() | {"run": [ideal_run]}))[
        "expanded_uncertainty_L"
    ]
    shown = Rounding(job.prover.unit, expanded)
    rows = [("Expected U", "±" + shown.text(expanded))]
    rows += [("Tolerance", "±" + shown.text(tolerance))] if tolerance else []
    too_wide = tolerance is not None and expanded >= tolerance
    alert = (
        "This equipment cannot show that it is in tolerance. Ask the office." if too_wide else ""
    )
    title = "Check the uncertainty"
    return Confirm(
        "uncertainty",
        PREPARE,
        title,
        ok="Go on",
        rows=tuple(rows),
        alert=alert,
        once_per_batch=True,
    )
