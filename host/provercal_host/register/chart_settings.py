"""What the lab file says of its charts."""

from dataclasses import dataclass, field

from provercal_core.legacy import checks, fields
from provercal_core.legacy.table import Table
from provercal_core.legacy.vessels import Prover
from provercal_host.archive.summaries import match_key
from provercal_host.register import listings


@dataclass(frozen=True)
class CheckStandard:
    """Volumes are in litres. The reference's uncertainty is expanded."""

    prover: Prover
    reference: tuple[float, float] | None = None
    accepted: tuple[float, float] | None = None  # the mean and its standard deviation


@dataclass(frozen=True)
class Assurance:
    check_standards: list[CheckStandard] = field(default_factory=list)
    since: str = ""
    least_dof: int = 10  # before a chart's figure goes into jobs
    customers: frozenset[str] = frozenset()  # their names, as summaries match text


def read_assurance(top: Table) -> Assurance:
    table, provers = top.optional_table("assurance"), listings.listed_provers(top)
    table.allow("since least_dof")
    listings.refuse_repeats(top, "check_standard", "prover")
    return Assurance(
        [_check_standard(each, provers) for each in top.tables("check_standard", 100)],
        table.date("since")[:10],
        table.whole_number("least_dof", 2, 10**6)
        if table.has("least_dof")
        else Assurance.least_dof,
        _customers(top),
    )


def _customers(top: Table) -> frozenset[str]:
    names = {match_key(each.text("name")) for each in top.tables("customer", listings.MOST_ENTRIES)}
    return frozenset(names - {match_key(top.optional_table("lab").optional_text("name"))})


def _check_standard(table: Table, provers: dict[str, Prover]) -> CheckStandard:
    table.allow("prover reference_volume reference_uncertainty accepted_mean accepted_sd")
    prover = listings.prover_named_in(table, provers)

    def pair(volume_key: str, scatter_key: str) -> tuple[float, float] | None:
        if not (table.has(volume_key) or table.has(scatter_key)):
            return None
        volume = table.quantity(volume_key, fields.VOLUME)
        if not checks.is_plausible(volume, prover.nominal):
            raise table.error(volume_key, f"is over 2 % from the nominal volume of {prover.id}")
        return volume, table.quantity(scatter_key, fields.VOLUME)

    reference = pair("reference_volume", "reference_uncertainty")
    return CheckStandard(prover, reference, pair("accepted_mean", "accepted_sd"))
