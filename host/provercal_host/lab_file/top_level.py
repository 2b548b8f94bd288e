"""The top of the lab file."""

from collections.abc import Sequence

from provercal_core.schema.header import FORMAT_NUMBER
from provercal_core.schema.job import LabDetails
from provercal_core.schema.kinds import list_of
from provercal_core.schema.sheet import Formulas
from provercal_core.schema.table import Table, declare, field
from provercal_core.schema.uncertainties import Uncertainties
from provercal_host.lab_file.assurance import Assurance, ListedCheckStandard
from provercal_host.lab_file.certificate import CertificateSettings
from provercal_host.lab_file.equipment import (
    SCALE,
    ListedInstrument,
    ListedScale,
    ListedStandard,
    ListedTransducer,
    ListedWeight,
)
from provercal_host.lab_file.jobs import ListedJob
from provercal_host.lab_file.kinds import MOST_ENTRIES, VariantKind
from provercal_host.lab_file.people_and_provers import (
    ListedCustomer,
    ListedOperator,
    ListedProver,
    RecallSettings,
)
from provercal_host.lab_file.probes import ListedProbe
from provercal_host.methods import job_tables

FORMAT = 1
_JOB = VariantKind("method", job_tables())


@declare
class LabFile(Table):
    """A lab's register: its equipment, operators, customers, provers and jobs."""

    format: int = field(FORMAT_NUMBER)
    """Format: The version of the lab file's format. It is 1."""
    lab: LabDetails = field(LabDetails, default_factory=LabDetails)
    """Lab: The lab's name and address."""
    formulas: Formulas = field(Formulas, default_factory=Formulas)
    """Formulas: The formulas for the densities of water and air."""
    uncertainty: Uncertainties = field(Uncertainties, default_factory=Uncertainties)
    """Uncertainty: The standard uncertainties for every job."""
    standard: Sequence[ListedStandard] = field(list_of(ListedStandard, 200), default=())
    """Standards: The calibrated vessels that provers are compared with."""
    probe: Sequence[ListedProbe] = field(list_of(ListedProbe, MOST_ENTRIES), default=())
    """Probes: The thermometers that are wired to a controller."""
    transducer: Sequence[ListedTransducer] = field(
        list_of(ListedTransducer, MOST_ENTRIES), default=()
    )
    """Transducers: The pressure transducers."""
    scale: Sequence[ListedScale] = field(list_of(SCALE, 100), default=())
    """Weighing scales: The scales and balances."""
    weight: Sequence[ListedWeight] = field(list_of(ListedWeight, 100), default=())
    """Weights: The reference weights."""
    instrument: Sequence[ListedInstrument] = field(
        list_of(ListedInstrument, MOST_ENTRIES), default=()
    )
    """Other instruments: Other equipment that results rely on."""
    operator: Sequence[ListedOperator] = field(list_of(ListedOperator, 100), default=())
    """Operators: The people who work the controllers."""
    customer: Sequence[ListedCustomer] = field(list_of(ListedCustomer, MOST_ENTRIES), default=())
    """Customers: The lab's customers."""
    prover: Sequence[ListedProver] = field(list_of(ListedProver, MOST_ENTRIES), default=())
    """Provers: The provers that jobs and sheets may name by id."""
    recall: RecallSettings = field(RecallSettings, default_factory=RecallSettings)
    """Recall: When customers' provers are due again."""
    check_standard: Sequence[ListedCheckStandard] = field(
        list_of(ListedCheckStandard, 100), default=()
    )
    """Check standards: The provers whose results are charted."""
    assurance: Assurance = field(Assurance, default_factory=Assurance)
    """Assurance: The settings of the control charts."""
    job: Sequence[ListedJob] = field(list_of(_JOB, MOST_ENTRIES), default=())
    """Jobs: The work that is sent to the controllers."""
    certificate: CertificateSettings = field(
        CertificateSettings, default_factory=CertificateSettings
    )
    """Certificates: How certificates look."""
