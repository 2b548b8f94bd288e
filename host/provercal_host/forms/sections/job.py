"""The sections on the job: its details, other instruments, remarks and notes."""

from provercal_host.forms.grid import SINGLE_FORM
from provercal_host.forms.layout import BoxLayout, Printed, SectionLayout

HEAD = SectionLayout(
    SINGLE_FORM.title,
    "",
    ("method", "format"),
    hint="Fill in the shaded cells, and check each unit. Dates: 2026-03-04.",
)
JOB = SectionLayout(
    "Job",
    "",
    (
        BoxLayout("lab.name", "Laboratory"),
        BoxLayout("lab.address", "Laboratory address"),
        "job.id",
        "job.date",
        "job.customer",
        "job.customer_address",
        "job.order",
        "job.received",
        "job.operator",
        "job.location",
        BoxLayout("job.place", "Field or laboratory"),
        "job.air.temperature",
        "job.air.pressure",
        "job.air.humidity",
        BoxLayout("job.seals", "Seal", items=2),
        BoxLayout("job.remarks", "Remark", items=1),
        BoxLayout("job.far_from_nominal_confirmed", "Over 2 % out, confirmed"),
        "job.decision_rule",
        BoxLayout("job.simulated", printed=Printed.NEVER),
    ),
)
INSTRUMENTS = SectionLayout(
    "Other instruments",
    "instrument",
    ("id", "use", "uncertainty", "certificate", "due"),
    hint="Such as thermometers.",
    row_name="Item",
    rows=2,
    is_optional=True,
)
REMARKS = SectionLayout(
    "Remarks",
    "job.deviations",
    (BoxLayout("", "Remark", is_sentence=True),),
    hint="Each is printed on the certificate as a deviation.",
    row_name="Item",
    rows=3,
)
NOTES = SectionLayout(
    "Notes",
    "job.notes",
    (BoxLayout("", "Note", is_sentence=True),),
    hint="Each is printed on the certificate, and is no deviation.",
    row_name="Item",
    rows=2,
)
