"""What the control charts take from the lab file."""

from dataclasses import dataclass, field

from provercal_core.results.checks import is_plausible
from provercal_core.schema.quantities import Quantity
from provercal_core.schema.vessels import Prover
from provercal_host.archive.summaries import match_key
from provercal_host.lab_file.assurance import DEFAULT_LEAST_DOF, ListedCheckStandard
from provercal_host.lab_file.retired import in_use
from provercal_host.register.mistakes import Mistakes
from provercal_host.register.references import References


@dataclass(frozen=True)
class CheckStandard:
    """A check standard with its prover. Volumes are in litres."""

    prover: Prover
    reference: tuple[float, float] | None = None  # the volume, and its expanded uncertainty
    accepted: tuple[float, float] | None = None  # the mean, and the standard deviation


@dataclass(frozen=True)
class ChartSettings:
    """The defaults are those of a lab that has no lab file."""

    check_standards: list[CheckStandard] = field(default_factory=list)
    since: str = ""  # the first day that is charted
    least_dof: int = DEFAULT_LEAST_DOF  # that a chart needs before jobs use its figures
    customers: frozenset[str] = frozenset()  # the `match_key` of each name but the lab's own


def chart_settings_of(references: References, mistakes: Mistakes) -> ChartSettings:
    lab, check_standards = references.lab, []
    for listed in in_use(lab.check_standard):
        with mistakes.collecting():
            check_standards.append(_check_standard(listed, references))
    customers = frozenset(match_key(each.name) for each in lab.customer) - {match_key(lab.lab.name)}
    since, least_dof = lab.assurance.since[:10], lab.assurance.least_dof
    return ChartSettings(check_standards, since, least_dof, customers)


def _check_standard(listed: ListedCheckStandard, references: References) -> CheckStandard:
    prover = references.prover(listed.prover, listed.path + ", prover")

    def litres(
        key: str, volume: Quantity | None, scatter: Quantity | None
    ) -> tuple[float, float] | None:
        if not (volume and scatter):
            return None
        if not is_plausible(volume.value, prover.nominal.value):
            raise listed.error(key, f"is over 2 % from the nominal volume of {prover.id}")
        return volume.value, scatter.value

    return CheckStandard(
        prover,
        litres("reference_volume", listed.reference_volume, listed.reference_uncertainty),
        litres("accepted_mean", listed.accepted_mean, listed.accepted_sd),
    )
