"""The lab's own standards, once it has calibrated them itself: is the register up to date?"""

from collections.abc import Iterator
from dataclasses import dataclass

from provercal_core.legacy import checks, fields
from provercal_core.legacy.table import root
from provercal_core.rounding import Rounding
from provercal_host.archive import Archive
from provercal_host.archive.certificates import IssuedCertificate
from provercal_host.archive.summaries import RecordSummary, match_key
from provercal_host.calibration import Calibration
from provercal_host.register.lookup import Entries, LabAtHand, as_list


@dataclass(frozen=True)
class Outdated:
    standard: Entries  # as the register has it
    issued: IssuedCertificate
    job: RecordSummary

    @property
    def advice(self) -> str:
        name = self.standard["id"]
        return (
            f"The register is out of date: certificate {self.issued.number} is of standard {name}. "
            f'Update it with: provercal update-standard "{name}" --due DATE'
        )

    def values(self, calibration: Calibration) -> Entries:
        """For the register, in its own unit, and rounded as the certificate is."""
        volume, prover = calibration.main_volume, calibration.sheet.to_json()["prover"]
        unit = root(self.standard).unit("volume", fields.VOLUME)
        shown = Rounding(unit, volume["expanded_uncertainty_L"])
        return {
            "volume": f"{shown.number(volume['volume_L'])} {unit.name}",
            "expanded_uncertainty": f"{shown.number(volume['expanded_uncertainty_L'])} {unit.name}",
            "k": round(volume["coverage_factor"], 2),
            "reference_temperature": prover["reference_temperature"],
            "expansion": prover["expansion"],
            "certificate": self.issued.number,
        }


def note_issue(issued: IssuedCertificate, lab: LabAtHand, archive: Archive) -> None:
    """Keeps the certificate that this one outdates, to tell it from a later one of another lab."""
    job = archive.summaries.named(issued.record)
    if job and (standard := lab.find(job.prover, "standard")) and _is_of(job, standard):
        archive.certificates.note_outdated(issued.number, str(standard.get("certificate", "")))


def outdated(lab: LabAtHand, archive: Archive) -> Iterator[Outdated]:
    for standard in as_list(lab.tables.get("standard")):
        standing = [
            Outdated(standard, issued, job)
            for job in archive.summaries.of_prover(str(standard["id"]))
            if _is_of(job, standard)
            for issued in archive.certificates.of_record(job.name)
            if not issued.replaced_by
        ]
        if standing and _predates(standing[-1], archive):
            yield standing[-1]


def _is_of(job: RecordSummary, standard: Entries) -> bool:
    """A customer's prover of another size may share its serial number. A standard delivers."""
    volume = root(standard).quantity("volume", fields.VOLUME)
    is_real = not job.simulated and bool(job.volume_basis and job.volume_basis.delivered)
    return is_real and checks.is_plausible(job.nominal_l, volume)


def _predates(latest: Outdated, archive: Archive) -> bool:
    listed = match_key(str(latest.standard.get("certificate", "")))
    if listed == match_key(latest.issued.number):
        return False
    if (then := archive.certificates.outdated_by(latest.issued.number)) is not None:
        return listed == match_key(then)
    # It was issued with no register at hand. One that came into use only later is the newer.
    uses = archive.summaries.relying_on(str(latest.standard["id"]), "", "9")
    days = [job.date for job, certificate in uses if match_key(certificate) == listed]
    return not days or min(days) <= latest.job.date
