"""A lab file by a person who does not know TOML."""

import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from provercal_host.errors import Refusal
from provercal_host.parsing.toml_errors import mistakes_in
from tests.office import example_register, register_of
from tests.sheets import ABSENT, changed

FIRST_TRY = (Path(__file__).parents[1] / "faults/lab-first-try.toml").read_text(encoding="utf-8")
SYNTAX = {
    "line 8: volume = 5.00012 gal": 'volume = "5.00012 gal"',
    "line 13: due = 6/30/2029": 'due = "6/30/2029"',
    'line 23: address = "2 Example Street': 'address = """2 Example Street',
    r'line 38: logo = "C:\Users\Public\logo.png"': r"logo = 'C:\Users\Public\logo.png'",
}


def with_its_syntax_mended():
    text = FIRST_TRY.replace('Town"', 'Town"""')
    for found, written in SYNTAX.items():
        text = text.replace(found.partition(": ")[2], written)
    return text


def refusal(provercal, tmp_path, text):
    (tmp_path / "lab.toml").write_text(text, encoding="utf-8")
    status, out, err = provercal("due", "--lab", tmp_path / "lab.toml")
    assert (status, out) == (2, "")
    return [line.strip() for line in err.splitlines()]


def test_each_syntax_error_comes_with_what_to_write(provercal, tmp_path):
    lines = refusal(provercal, tmp_path, FIRST_TRY)
    assert lines[0].endswith("lab.toml: has 4 mistakes:")
    assert {found: lines[lines.index(found) + 2] for found in SYNTAX} == SYNTAX


def test_once_it_parses_all_other_mistakes_come_at_once(provercal, tmp_path):
    lines = refusal(provercal, tmp_path, with_its_syntax_mended())
    assert [line.partition(":")[0] for line in lines[1:]] == [
        "standard 1, expansion",
        *(f"probe 1, {key}" for key in ("channel", "r0", "place")),
        "prover 1, expansion",
        "certificate, logo",
    ]
    assert "[[instrument]]" in lines[2]


def test_an_ambiguous_date_hides_no_other_mistake(provercal, tmp_path):
    text = with_its_syntax_mended().replace("due = 2027-01-10", 'due = "27/03/04"')
    lines = refusal(provercal, tmp_path, text)
    assert [each.partition(":")[0] for each in lines[1:3]] == [
        "prover 1, due",
        "standard 1, expansion",
    ]


def test_what_only_the_office_needs_is_accepted_and_stays_there():
    typed = tomllib.loads(with_its_syntax_mended().replace("“", '"').replace("”", '"'))
    job = {"id": "J", "method": "transfer", "prover": "A-100", "customer": "fuel"}
    changes = {
        "probe": ABSENT,
        "standard.0.volume": "50 gal",
        "standard.0.due": "2029-06-30",
        "standard.0.expansion": "stainless",
        "prover.0.due": "2027-01-10",
        "prover.0.expansion": "mild steel",
        "job": [job | {"drops": [{"standard": 1187, "count": 2}]}],
    }
    pack = register_of(changed(typed, changes)).pack_for()
    prover = pack.jobs[0].sheet["prover"]
    assert (prover["tolerance"], prover.keys() & {"customer", "due"}) == ("0.05 %", set())
    assert pack.standards[0]["expanded_uncertainty"] == "0.00035 gal"
    assert "555-0100" not in str(pack.to_json())


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("name = Example Lab  # ours", 'name = "Example Lab"'),
        ("k = 2,03", 'k = "2,03"'),
        ("id = 007", 'id = "007"'),
        ("k = .5", "k = 0.5"),
        ("k = 2,", "k = 2"),
        ("k: 2", "k = 2"),
        ("reference temperature = 60 F", 'reference_temperature = "60 F"'),
        ("contained = Yes", "contained = true"),
        ("due = 2026-02-30", 'due = "2026-02-30"'),
        ('name = "Example Lab', 'name = "Example Lab"'),
        ('volume = "5" gal', 'volume = "5 gal"'),
        ('markings = "4" neck"', "markings = '4\" neck'"),
        ('seals = "1", "2"', 'seals = ["1", "2"]'),
        ("[[standard]", "[[standard]]"),
        ("Our standards", "# Our standards"),
        ("drops = [{ standard = S-5, count = 2 }]", 'drops = [{ standard = "S-5", count = 2 }]'),
        ("drift =", "Fill it in, or delete the line."),
        ("format = 1", "put its [[heading]] above it."),
        ('name = """Example', 'put """ at its end.'),
        ('seals = ["1" "2"]', 'Write a list like ["W-1", "W-2"].'),
    ],
)
def test_a_kind_of_syntax_error(typed, said):
    (mistake,) = mistakes_in(f"format = 1\n{typed}\nlast = 1\n")
    assert mistake.startswith(f"line 2: {typed}\n")
    assert mistake.endswith(said)


@given(st.lists(st.sampled_from([*"\"'[]{}=,\\#\n :1a.", '"""', "k = ", "[t]\n"]), min_size=1))
def test_whatever_is_not_toml_has_a_mistake_that_is_named(pieces):
    text = "".join(pieces)
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        assert mistakes_in(text)
    else:
        assert not mistakes_in(text)


@pytest.mark.parametrize(
    ("changes", "places"),
    [
        (
            {"standard.0.volume": "50", "standard.0.k": "two", "standard.2.due": "soon"},
            ["standard 1, volume", "standard 1, k", "standard 3, due"],
        ),
        (  # The first job needs the first standard, and the others keep their numbers.
            {"standard.0.volume": "50", "job.1.runs": 1, "job.1.place": "sea", "job.5.scale": "X"},
            ["standard 1, volume", "job 2, place", "job 2, runs", "job 6, scale"],
        ),
        (
            {"prover.0.nominal": ABSENT, "prover.0.nomnal": "100 gal", "lab.fax": "1"},
            ["lab", "prover 1"],
        ),
        (
            {"probe.1.channel": 9, "job.0.drops.0.count": "x", "prover.2.customer": "fule"},
            ["probe 2, channel", "prover 3, customer", "job 1, drop 1, count"],
        ),
        (  # A job is still checked against a standard whose volume is right.
            {"standard.0.k": "two", "job.0.drops.0.count": 3, "job.0.customer": "fule"},
            ["standard 1, k", "job 1, customer", "job 1, drops"],
        ),
        ({"weight.0.mass": "10", "scale.3.kind": "cells"}, ["scale 4, kind", "weight 1, mass"]),
        ({"standard.0.id": ABSENT, "format": ABSENT}, ["format", "standard 1, id"]),
        (
            {
                "prover.1.id": "P-100",
                "prover.0.id": "p-100",
                "prover.2.id": "M-5",
                "check_standard": [],
            },
            ["prover 2, id"],
        ),
        ({"job.0.method": ABSENT, "job.0.methd": "transfer"}, ["job 1"]),
        ({"job.0.runs": 1, "certificate.country": "USA"}, ["job 1, runs", "certificate, country"]),
    ],
)
def test_each_mistake_is_named_once_and_causes_no_other(changes, places):
    with pytest.raises(Refusal) as refused:
        example_register(changes)
    first, *others = str(refused.value).removeprefix("lab.toml: ").splitlines()
    assert [each.strip().partition(":")[0] for each in others or [first]] == places
