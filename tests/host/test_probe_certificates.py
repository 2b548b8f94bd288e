"""Each form of a probe's certificate, from the lab file to what a controller reads."""

import itertools
import math
from functools import partial

import pytest

from provercal_host import register
from provercal_host.errors import Refusal
from provercal_host.register.probes.its90 import Its90
from provercal_wire import json_bytes
from provercal_wire.packs import Pack
from tests import its90
from tests.office import register_of

R0 = {"r0": "100 ohm"}
A_B = R0 | {"a": 3.9083e-3, "b": -5.775e-7}
ALPHA = R0 | {"alpha": 0.00385, "delta": 1.507}
ITS90 = {"rtpw": "100 ohm", "a": -8.4457421e-5, "b": -8.4233341e-6}
IN_USE = [-5, -2.5, -0.5, 0, 0.01, 0.5, *range(2, 51, 2)]


def with_probe(form):
    probe = {"id": "T-1", "channel": 1, "place": "standard", "k": 2}
    probe |= {"expanded_uncertainty": "0.02 degC"}
    return register_of({"format": 1, "lab": {"name": "Example Lab"}, "probe": [probe | form]})


def sent(form):
    table = json_bytes.load(json_bytes.dump(with_probe(form).pack_for("").to_json()))
    return Pack.from_json(table).probes[0]


def worst_error(form, ohms_at):
    curve = sent(form).curve
    return max(abs(curve.celsius(ohms_at(t)) - t) for t in IN_USE)


def iec_ohms(t):
    return 100 * (1 + 3.9083e-3 * t - 5.775e-7 * t * t - (t < 0) * 4.183e-12 * (t - 100) * t**3)


def table(*temperatures, ohms_at=iec_ohms, off=None):
    """`off` gives some points an error in °C."""
    rows = [(t + (off or {}).get(t, 0), ohms_at(t)) for t in temperatures]
    return {
        "points": [{"temperature": f"{t:.4f} degC", "resistance": f"{r:.6f} ohm"} for t, r in rows]
    }


@pytest.mark.parametrize(
    ("celsius", "ratio"),
    [
        (-189.3442, 0.21585975),
        (-38.8344, 0.84414211),
        (0.01, 1.0),
        (29.7646, 1.11813889),
        (156.5985, 1.60980185),
        (231.928, 1.89279768),
        (419.527, 2.56891730),
        (660.323, 3.37600860),
    ],
)
def test_the_fixed_points_of_the_its90(celsius, ratio):
    assert Its90(1.0, 0.0).celsius(ratio) == pytest.approx(celsius, abs=1.3e-4)
    assert its90.ohms_at(celsius, 1.0) == pytest.approx(ratio, abs=1e-8)


@pytest.mark.parametrize(("ohms", "celsius"), [(28.561074, 29.7646), (21.563901, -38.8344)])
def test_isotechs_sample_certificate(ohms, celsius):
    probe = Its90(25.544261, -2.79669476e-4, -3.19947237e-4)
    assert probe.celsius(ohms) == pytest.approx(celsius, abs=1.3e-4)


@pytest.mark.parametrize(
    ("a", "b", "c"), [(0, 0, 0), *itertools.product((-0.05, 1e-3), (-5e-3, 5e-3), (-5e-3, 5e-3))]
)
def test_any_its90_probe_is_read_to_a_millikelvin(a, b, c):
    form = {"its90": {"rtpw": "100.37 ohm", "a": a, "b": b, "c": c}}
    assert worst_error(form, partial(its90.ohms_at, rtpw=100.37, a=a, b=b, c=c)) < 1e-3


@pytest.mark.parametrize("beta", [-2.5, 0.111, 2.5])
def test_alpha_and_delta_are_read_by_callendars_own_equation(beta):
    def ohms_at(t):
        x = t / 100
        return 100 * (1 + 0.00385 * (t - 1.507 * x * (x - 1) - (t < 0) * beta * (x - 1) * x**3))

    form = ALPHA | {"beta": beta}
    assert worst_error(form, ohms_at) < 4e-4
    assert with_probe(form).probe_calibrations["T-1"].stated.celsius(ohms_at(-40)) == pytest.approx(
        -40, abs=1e-5
    )


@pytest.mark.parametrize("c", [-1e-10, 1e-10])
def test_a_probes_own_c_hardly_matters_where_it_is_used(c):
    def ohms_at(t):
        return iec_ohms(t) + 100 * (t < 0) * (c + 4.183e-12) * (t - 100) * t**3

    assert worst_error(A_B | {"c": c}, ohms_at) < 4e-4
    stated = with_probe(A_B | {"c": c}).probe_calibrations["T-1"].stated
    assert stated.celsius(ohms_at(-40)) == pytest.approx(-40, abs=1e-5)


@pytest.mark.parametrize("temperatures", [(0, 20, 40), (40, 0, 10, 0, 30), range(-190, 421, 10)])
def test_a_table_is_read_to_a_millikelvin_however_far_it_goes(temperatures):
    assert worst_error(table(*temperatures, ohms_at=its90.ohms_at), its90.ohms_at) < 1e-3


@pytest.mark.parametrize(
    ("temperatures", "left_out"),
    [
        ((-6, -5, 0, 20, 50, 51), [-6, 51]),
        ((-40, 0, 20, 30, 100, 200), [-40, 200]),
        ((-40, -20, 10, 20, 39.99, 100), [-40, 100]),
        ((0, 100, 200, 300), [300]),
    ],
)
def test_far_points_are_fitted_only_where_they_are_needed(temperatures, left_out):
    residuals = with_probe(table(*temperatures)).probe_calibrations["T-1"].residuals
    assert [each.celsius for each in residuals if not each.fitted] == left_out


def test_a_pack_is_as_every_controller_knows_it():
    pack = with_probe({"its90": ITS90}).pack_for("").to_json()
    (probe,) = pack["probes"]
    assert pack["format"] == 1
    needed = "id channel place r0_ohm a b uncertainty_c certificate due"
    assert " ".join(probe) == needed + " stated_uncertainty"  # which an older one passes over
    ohms = probe["r0_ohm"] * (1 + probe["a"] * 20 + probe["b"] * 400)
    assert ohms == pytest.approx(107.94807, abs=1e-4)


def test_coefficients_go_down_as_typed_and_keep_their_calibration_id():
    first, second, *_ = register.read_pack(register.EXAMPLE).probes
    assert first.calibration_id == "T-1 1 100.012 EX-2026-021"
    assert (first.a, first.b, second.a, second.b) == (3.9086e-3, -5.78e-7, 3.9083e-3, -5.775e-7)


@pytest.mark.parametrize(
    ("form", "message"),
    [
        ({}, "r0: is missing. Give one of"),
        ({"a": 3.9e-3}, "r0: is missing"),
        (R0 | {"its90": ITS90}, "r0: does not go with its90"),
        (R0 | table(0, 20, 40), "r0: does not go with points"),
        ({"its90": ITS90, "b": -5e-7}, "b: does not go with its90"),
        ({"its90": ITS90} | table(0, 20, 40), "points: does not go with its90"),
        (A_B | {"beta": 0.1}, "a: does not go with beta"),
        (ALPHA | {"c": 0}, "c: does not go with alpha"),
        (R0 | {"alpha": 0.00385}, "delta: is missing"),
        (R0 | {"delta": 1.5}, "alpha: is missing"),
        (R0 | {"alpah": 0.00385}, 'unknown key "alpah"'),
        (ITS90, "rtpw: belongs in its90"),
        (R0 | {"a": -8.4e-5, "b": -8.4e-6}, "a: -8.4e-05 must be .* on the ITS-90"),
        ({"its90": ITS90 | {"a": 3.9083e-3}}, "its90, a: .* Callendar-Van Dusen"),
        ({"its90": ITS90 | {"rtpw": "25.5 ohm"}}, "its90, rtpw: .* as a PT100 is"),
        ({"its90": ITS90 | {"b": math.nan}}, "its90, b: .* must be from"),
        ({"its90": ITS90 | {"a4": 0}}, "its90, a4: is for below 0 °C"),
        ({"its90": ITS90 | {"B8": 0}}, 'its90, b8: write it as "b"'),
        ({"its90": ITS90 | R0}, 'its90: unknown key "r0"'),
        ({"its90": {"rtpw": "100 ohm"}}, "its90, a: is missing"),
        ({"its90": True}, "its90: must be a table"),
        ({"points": []}, "points: needs at least 3"),
        ({"points": [[0, 100]]}, "point 1: must be a table"),
        ({"points": [{"temperature": "0 degC"}]}, "point 1, resistance: is missing"),
        (table(0, 0.99, 30), "points: needs at least 3"),
        (table(*[0] * 1101), "points: has 1101 entries"),
        (table(0, 20, 40, off={20: 48}), "point 2, resistance: .* near 20 °C, not at 68 °C"),
        (table(0, 20, 40, off={0: 3.2}), "point 1, resistance: "),
        (table(0, 20, 40, off={0: 3.1}), "points: they give r0 = "),
        (table(0, 20, 40, off={20: 0.5}), "points: they give a = "),
        (table(0, 20, 40, off={20: 0.06}), "points: they give b = "),
        # Least squares leaves 18/35 of an error in the middle of five points.
        (table(0, 10, 20, 30, 40, off={20: 0.040}), "points: point 3 is 0.021 °C from"),
    ],
)
def test_a_mistake_is_refused_by_name(form, message):
    with pytest.raises(Refusal, match="probe 1[,:] " + message):
        with_probe(form)


@pytest.mark.parametrize(
    ("form", "key", "low", "high"),
    [
        (A_B, "a", 3.8e-3, 4e-3),
        (A_B, "b", -1e-6, -2e-7),
        (A_B, "c", -1e-10, 1e-10),
        (ALPHA, "alpha", 3.75e-3, 3.95e-3),
        (ALPHA, "delta", 0.5, 2.5),
        (ALPHA, "beta", -2.5, 2.5),
        (ITS90, "a", -0.05, 1e-3),
        (ITS90, "b", -5e-3, 5e-3),
        (ITS90, "c", -5e-3, 5e-3),
        (ITS90, "rtpw", 99, 101),
        (A_B, "r0", 99, 101),
    ],
)
def test_both_sides_of_each_limit(form, key, low, high):
    def read(value):
        typed = form | {key: f"{value} ohm" if key.startswith("r") else value}
        return with_probe({"its90": typed} if form is ITS90 else typed)

    for limit, outward in ((low, -1), (high, 1)):
        read(limit)
        with pytest.raises(Refusal, match=f", {key}: .* must be from"):
            read(limit + outward * (high - low) / 1e4)


@pytest.mark.parametrize(
    ("form", "warning"),
    [
        (R0, "has r0 alone"),
        (R0 | {"a": 3.9e-3}, "has a without b"),
        (R0 | {"b": -5.8e-7}, "has b without a"),
        (A_B, ""),
        (ALPHA, ""),
        ({"its90": {"rtpw": "100 ohm", "a": 0}}, ""),
        (table(0, 1, 30), ""),
        (table(10, 20, 25), ""),
        (table(10.1, 20, 25), "has points from 10.1 to 25 °C only"),
        (table(10, 20, 24.9), "has points from 10 to 24.9 °C only"),
        (table(0, 10, 20, 30, 40, off={20: 0.009}), ""),
        (table(0, 10, 20, 30, 40, off={20: 0.010}), "has a table whose point 3 is 0.005 °C"),
        (table(0, 10, 20, 30, 40, off={20: 0.038}), "has a table whose point 3 is 0.020 °C"),
    ],
)
def test_what_is_warned_of(form, warning):
    found = [each.startswith("probe T-1 " + warning) for each in with_probe(form).warnings]
    assert found == ([True] if warning else [])


def test_a_job_takes_the_true_temperature_from_an_its90_probe(crew):
    def enter_the_certificate(pack):
        pack.probes[0] = sent({"its90": ITS90})

    crew = crew(edit_pack=enter_the_certificate)
    probe = crew.rig.probes[1]
    probe.error_celsius, probe.ohms_at = 0.0, partial(its90.ohms_at, a=ITS90["a"], b=ITS90["b"])
    crew.work_to("Let it settle")
    crew.wait_for("Plate on")
    water = probe.vessel.celsius_at(probe.height)
    (taken,) = crew.journal[-1]["value"]
    assert water > 10  # where IEC 60751's curve would be 0.2 °C out
    assert taken["celsius"] == pytest.approx(water, abs=0.012)
    record = crew.finish()
    assert record.sheet["run"][0]["drops"][0]["temperature"] == f"{taken['celsius']:.3f} degC"
    assert crew.is_true(record)
