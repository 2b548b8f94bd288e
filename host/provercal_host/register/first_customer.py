"""Lists the customers that a lab has so far only named, when it lists its first."""

from provercal_host.archive.summaries import match_key
from provercal_host.register.editing import LabVersion
from provercal_host.register.file_text import TableChange


def with_named_customers(version: LabVersion) -> LabVersion:
    """Add each customer that a prover or a job names. Once any is listed, all of them must be."""
    references = version.register.references
    naming = [*version.tables("prover"), *version.tables("job")]
    names = [str(entry.get("customer", "")).strip() for entry in naming]
    unlisted = {
        match_key(name): name for name in names if name and not references.find_customer(name)
    }
    for name in unlisted.values():
        number = len(version.tables("customer")) + 1
        version = version.changed(TableChange("customer", number, {}, {"id": name, "name": name}))
    return version
