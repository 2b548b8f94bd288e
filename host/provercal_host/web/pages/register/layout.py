"""Orders and folds the register's boxes, and fills its pick lists."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from provercal_core.schema.kinds import NAME, list_of
from provercal_core.schema.table import Table
from provercal_core.schema.uncertainties import Uncertainties
from provercal_core.schema.vessels import Prover, Standard
from provercal_host.errors import Refusal
from provercal_host.job_plans.gravimetric import WorkingWeight
from provercal_host.lab_file.certificate import CertificateSettings
from provercal_host.lab_file.equipment import (
    ListedInstrument,
    ListedScale,
    ListedTransducer,
    ListedWeight,
)
from provercal_host.lab_file.jobs import MOST_PROVERS, ListedJob
from provercal_host.lab_file.people_and_provers import INDIVIDUAL_KEYS, ListedProver
from provercal_host.lab_file.probes import ListedProbe
from provercal_host.lab_file.retired import RETIRED
from provercal_host.register.editing import LabVersion
from provercal_host.schema.fields import DeclaredField
from provercal_host.web.pages.register.sections import SECTIONS
from provercal_host.web.pages.register.wording import cell, choice_label, for_a_form
from provercal_host.web.schema_forms import Layout
from provercal_host.web.schema_forms.boxes import Choices, Suggestions

SET_ELSEWHERE = (RETIRED, "logo")  # these have controls of their own
PROBE_FORM = ":certificate"  # the name of the list that picks one of PROBE_FORMS
PROBE_FORMS = {
    "callendar": ("R0 with A, B and C", ("r0", "a", "b", "c")),
    "alpha": ("R0 with alpha, delta and beta", ("r0", "alpha", "delta", "beta")),
    "its90": ("ITS-90 coefficients", ("its90",)),
    "points": ("A table of temperatures and resistances", ("points",)),
}
_NEEDED_BY_ITS_FORM = ("r0", "alpha", "delta", "its90", "points")
JOB_FOR = ":for"  # the name of the list that picks one of JOB_FORMS
JOB_FORMS = {
    "one": ("One prover", ("prover",)),
    "described": ("One prover that is not in the register", ("prover",)),
    "batch": ("A batch of provers", ("provers", "like")),
    "detailed": ("A batch, with details for each prover", ("provers", "like")),
    "trailer": ("All the provers on a trailer", ("trailer", "provers")),
}
_PLAIN_BATCH = list_of(NAME, MOST_PROVERS)
_CERTIFIED = "expanded_uncertainty k certificate due"
# For each table: the keys that come first, and those that are folded away. Any other follows.
_ARRANGED: dict[type[Table], tuple[str, str]] = {
    Standard: (
        f"id volume reference_temperature expansion division {_CERTIFIED}",
        "emptying drain_time material drift correlation_group",
    ),
    Prover: (
        "id customer nominal reference_temperature expansion division tolerance emptying",
        "drain_time material manufacturer construction markings condition specification trailer "
        "compartment like",
    ),
    ListedProbe: (f"id channel place {_CERTIFIED}", "controller c beta"),
    ListedTransducer: ("id range current_at_zero current_at_range", "controller"),
    ListedScale: ("id kind capacity division", "polynomial corrections serial"),
    ListedWeight: ("id mass density", ""),
    ListedJob: (
        "id method customer prover trailer like standard scale place runs provers drops lpg",
        "customer_address operator location order received remarks decision_rule controller "
        "uncertainty neck fixed_scale points measure_density wall_temperature calibrate_weights "
        "calibrate_scale",
    ),
    Uncertainties: (
        "",
        "meniscus lower_meniscus gauge lower_scale_move well_temperature mass scale_span "
        "water_density air_density glassware refill within_sd within_dof lone_run_sd",
    ),
    CertificateSettings: ("authorised_by prefix country", "fonts"),
}
# The list that a key's value is picked from, and the keys that describe each of its entries.
_PICKED_FROM = {
    **{key: key for key in ("standard", "prover", "customer", "scale", "operator")},
    **dict.fromkeys(("sensitivity", "span_weights", "calibrate_scale"), "weight"),
    **dict.fromkeys(("provers", "like"), "prover"),
}
_DESCRIBED_BY = ("name", "volume", "nominal", "capacity", "mass", "customer")
_HELP = {
    "authorised_by": "Who usually authorises certificates.",
    "country": "Two letters, like US or DE. A Digital Calibration Certificate needs it.",
    "prover": "",
}


class RegisterLayout(Layout):
    """The boxes of one entry. `typed` is its form, and `controllers` are the trusted ones."""

    def __init__(
        self, version: LabVersion, typed: Mapping[str, str], controllers: Sequence[str] = ()
    ) -> None:
        self._version, self._typed = version, typed
        self._lists: dict[str, Choices] = {"controller": [(each, each) for each in controllers]}
        self.probe_form, self.job_form = probe_form(typed), job_form(typed)

    def fields(self, table: type[Table], declared: Sequence[DeclaredField]) -> list[DeclaredField]:
        hidden = set(SET_ELSEWHERE)
        if issubclass(table, ListedProbe):
            hidden |= _keys_of_others(PROBE_FORMS, self.probe_form)
        if issubclass(table, ListedJob):
            hidden |= _keys_of_others(JOB_FORMS, self.job_form)
        first = _arranged(table)[0]
        shown = [self._reworded(table, each) for each in declared if each.key not in hidden]
        return sorted(shown, key=lambda f: first.index(f.key) if f.key in first else len(first))

    def is_folded(self, table: type[Table], field: DeclaredField) -> bool:
        is_extra = field.key == "provers" and self.job_form == "trailer"
        return is_extra or (not field.required and field.key in _arranged(table)[1])

    def inherited(self, table: type[Table]) -> dict[str, object]:
        register, like = self._version.register, self._typed.get("like", "")
        if table is Uncertainties and "method" in self._typed:  # a job's go on top of the lab's
            return dict(register.lab_file.uncertainty.to_json())
        models = register.references.provers_with_id(like) if table is ListedProver else ()
        with suppress(Refusal):
            for model in models[:1]:
                written = register.as_written(model)
                return {key: value for key, value in written.items() if key not in INDIVIDUAL_KEYS}
        return {}

    def choices(self, table: type[Table], key: str) -> Choices | None:
        if key == "trailer":
            names = sorted({each.trailer for each in self._version.register.lab_file.prover} - {""})
            trailers = [(name, name) for name in names]
            return trailers if issubclass(table, ListedJob) else Suggestions(trailers)
        source = _PICKED_FROM.get(key, key)
        if issubclass(table, WorkingWeight) and key == "standard":
            source = "weight"
        if source not in self._lists and key in _PICKED_FROM:
            self._lists[source] = self._entries(source)
        if key == "calibrate_scale":  # it may also name the job's own working weights
            own = (
                v
                for k, v in self._typed.items()
                if k.startswith("calibrate_weights.") and k.endswith(".id")
            )
            return [*self._lists[source], *((name, name) for name in own if name)]
        if key == "provers":  # a batch may name provers that are not listed
            return self._lists.setdefault(key, Suggestions(self._lists[source]))
        return self._lists.get(source)

    def choice_label(self, choice: str) -> str:
        return choice_label(choice)

    def _entries(self, key: str) -> Choices:
        choices: dict[str, str] = {}
        for entry in self._version.tables(key):
            if (name := SECTIONS[key].id_of(entry)) and not entry.get(RETIRED):
                facts = (cell(entry[each]) for each in _DESCRIBED_BY if entry.get(each))
                label = " · ".join(dict.fromkeys([name, *facts]))
                choices[name] = f"{name} · of several customers" if name in choices else label
        return list(choices.items())

    def _reworded(self, table: type[Table], field: DeclaredField) -> DeclaredField:
        field = replace(field, help=_HELP.get(field.key, for_a_form(field.help)))
        if table is ListedInstrument and field.key == "uncertainty":
            hint = "As its certificate gives it, like 0.03 °C, k = 2. It is only printed."
            return replace(field, help=hint)
        if issubclass(table, ListedProbe) and field.key in _NEEDED_BY_ITS_FORM:
            return replace(field, required=True)
        return self._for_this_job(field) if issubclass(table, ListedJob) else field

    def _for_this_job(self, field: DeclaredField) -> DeclaredField:
        """The choice of what the job is for decides which of its keys are needed, and how."""
        chosen = self.job_form
        if field.key == JOB_FORMS[chosen][1][0]:
            kind = {"one": NAME, "described": Prover, "batch": _PLAIN_BATCH}.get(chosen, field.kind)
            hint = " Pick them, or paste a column of serial numbers from Excel." * (
                chosen == "batch"
            )
            return replace(field, kind=kind, required=True, help=field.help + hint)
        if field.key == "drops" and chosen not in ("detailed", "trailer"):
            return replace(field, required=True, help=field.help.partition(" A job needs")[0])
        if field.key == "like":
            return replace(field, label="Model", help="Describes each prover that is not listed.")
        if field.key == "decision_rule":
            return replace(field, default=None, help=f"{field.help} The default is the customer's.")
        return field


def job_form(typed: Mapping[str, str]) -> str:
    """What the job was said to be for, or else what its boxes hold."""
    if typed.get(JOB_FOR) in JOB_FORMS:
        return typed[JOB_FOR]
    if "trailer" in typed:
        return "trailer"
    if rows := [name for name in typed if name.startswith("provers.")]:
        return "detailed" if any(name.count(".") > 1 for name in rows) else "batch"
    return "described" if any(name.startswith("prover.") for name in typed) else "one"


def _keys_of_others(forms: Mapping[str, tuple[str, Sequence[str]]], chosen: str) -> set[str]:
    return {key for _, keys in forms.values() for key in keys} - set(forms[chosen][1])


def probe_form(typed: Mapping[str, str]) -> str:
    """The form of certificate that was picked, or else the one that the boxes hold."""
    if typed.get(PROBE_FORM) in PROBE_FORMS:
        return typed[PROBE_FORM]
    keys = {name.partition(".")[0] for name in typed if ":" not in name} - {"r0"}
    return next((k for k, (_, own) in PROBE_FORMS.items() if keys.intersection(own)), "callendar")


def _arranged(table: type[Table]) -> tuple[list[str], list[str]]:
    first, folded = next((_ARRANGED[each] for each in table.__mro__ if each in _ARRANGED), ("", ""))
    return first.split(), folded.split()
