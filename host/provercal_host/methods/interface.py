"""What each method's file gives the rest of the host."""

from dataclasses import dataclass

from provercal_host.forms.layout import MethodForm


@dataclass(frozen=True, kw_only=True)
class HostMethod:
    """One method, with an attribute for each part of the host that differs between methods.

    The part that uses an attribute defines its type, in a module that is quick to import.
    """

    form: MethodForm
