"""What each method's file gives the rest of the host."""

from dataclasses import dataclass

from provercal_core.schema.sheet import Sheet
from provercal_host.forms.layout import MethodForm
from provercal_host.lab_file.jobs import ListedJob
from provercal_host.report.method_report import MethodReport


@dataclass(frozen=True, kw_only=True)
class HostMethod:
    """One method, with an attribute for each part of the host that differs between methods.

    The part that uses an attribute defines its type, in a module that is quick to import.
    """

    job: type[ListedJob]  # its `[[job]]` in the lab file, which plans the controller's work
    form: MethodForm
    report: type[MethodReport[Sheet]]
