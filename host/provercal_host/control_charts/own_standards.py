"""Finds each standard that the lab has calibrated itself since the register was last updated."""

from collections.abc import Iterator
from dataclasses import dataclass

from provercal_core.results.checks import is_plausible
from provercal_core.rounding import Rounding
from provercal_core.schema.vessels import Standard
from provercal_host.archive import Archive
from provercal_host.archive.certificates import IssuedCertificate
from provercal_host.archive.summaries import RecordSummary, match_key
from provercal_host.calibration import Calibration
from provercal_host.lab_file.retired import in_use
from provercal_host.register import Register, find_by_id
from provercal_host.register.updating import StandardUpdate


@dataclass(frozen=True)
class OutdatedStandard:
    """A listed standard, with the lab's newer certificate of it and that certificate's job."""

    standard: Standard
    issued: IssuedCertificate
    job: RecordSummary

    @property
    def advice(self) -> str:
        name = self.standard.id
        return (
            f"The register is out of date: certificate {self.issued.number} is of standard {name}. "
            f'Update it with: provercal update-standard "{name}" --due DATE'
        )

    def update_from(self, calibration: Calibration) -> StandardUpdate:
        """The new values, in the register's unit and rounded as on the certificate."""
        volume, prover, unit = calibration.main_volume, calibration.sheet.prover, self.standard.unit
        shown = Rounding(unit, volume["expanded_uncertainty_L"])
        return {
            "volume": f"{shown.number(volume['volume_L'])} {unit.name}",
            "expanded_uncertainty": f"{shown.number(volume['expanded_uncertainty_L'])} {unit.name}",
            "k": round(volume["coverage_factor"], 2),
            "reference_temperature": prover.reference_temperature.text,
            "expansion": prover.expansion.text,
            "certificate": self.issued.number,
        }


def note_issue(issued: IssuedCertificate, register: Register, archive: Archive) -> None:
    """If a new certificate is of a listed standard, store the number of the one that it outdates.

    A later number in the register can then be told from that old one, even if another lab gave it.
    """
    job = archive.summaries.named(issued.record)
    standard = find_by_id(register.lab_file.standard, job.prover) if job else None
    if job and standard and _calibrates(job, standard):
        archive.certificates.note_outdated(issued.number, standard.certificate)


def outdated(register: Register, archive: Archive) -> Iterator[OutdatedStandard]:
    for standard in in_use(register.lab_file.standard):
        in_force = [
            OutdatedStandard(standard, issued, job)
            for job in archive.summaries.of_prover(standard.id)
            if _calibrates(job, standard)
            for issued in archive.certificates.of_record(job.name)
            if not issued.replaced_by
        ]
        if in_force and _is_register_older(in_force[-1], archive):
            yield in_force[-1]


def _calibrates(job: RecordSummary, standard: Standard) -> bool:
    """Whether a job with the standard's id gave a real, delivered volume of the standard's size.

    A customer's prover of another size may have the same serial number.
    """
    is_usable = not job.simulated and bool(job.volume_basis and job.volume_basis.delivered)
    return is_usable and is_plausible(job.nominal_l, standard.volume.value)


def _is_register_older(latest: OutdatedStandard, archive: Archive) -> bool:
    listed = match_key(latest.standard.certificate)
    if listed == match_key(latest.issued.number):
        return False
    if (listed_at_issue := archive.certificates.outdated_by(latest.issued.number)) is not None:
        return listed == match_key(listed_at_issue)
    # The lab's certificate was issued without a register. The listed certificate is then the newer
    # only if it was first used after the lab's calibration.
    uses = archive.summaries.relying_on(latest.standard.id, "", "9")
    days = [job.date for job, certificate in uses if match_key(certificate) == listed]
    return not days or min(days) <= latest.job.date
