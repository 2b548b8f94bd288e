"""The layout of the sections that several methods' forms share.

A filled form is read by its titles, labels and hints. Those of a released form must keep working,
so if a declared label is reworded, give its box the old label here.
"""

from provercal_host.forms.layout import MethodForm, SectionLayout
from provercal_host.forms.sections import job, neck, runs, uncertainties, vessels, weighing

SIGN_OFF = SectionLayout("Review", "", ())  # its boxes are in sign_off.py


def layout_groups(form: MethodForm) -> list[tuple[SectionLayout, ...]]:
    """Return a form's sections in order, in groups that should each stay on one page."""
    before_runs = (
        job.HEAD,
        job.JOB,
        vessels.PROVER,
        vessels.STANDARD,
        *weighing.SCALE_AND_WEIGHTS,
        job.INSTRUMENTS,
        uncertainties.FORMULAS,
        uncertainties.UNCERTAINTY,
        uncertainties.OTHER_UNCERTAINTIES,
    )
    return [
        *((section,) for section in before_runs),
        (*form.before_prover, runs.FULL_PROVER, *form.after_prover, runs.SCALE_POINTS),
        (*form.after_runs, neck.NECK, neck.ADDITIONS),
        (job.REMARKS, job.NOTES, SIGN_OFF),
    ]
