"""The recall list: intervals, due dates, and provers that share a serial number."""

import csv
from datetime import date
from pathlib import Path

import pytest
from openpyxl import load_workbook

from provercal_host.archive import open_archive
from provercal_host.errors import Refusal
from provercal_host.lab_file.intervals import months_later
from provercal_host.recall import recall_list
from tests.host.certificates import BY
from tests.host.test_batch_jobs import MEASURE, lab
from tests.office import example_register, register_of, sheet_of

TODAY = date(2026, 6, 1)


@pytest.fixture
def shop(office):
    """A lab with a default interval, and the customers Alpha and Beta."""
    office.typed = lab({}, recall={"interval": "1 year"}, job=[])
    office.typed["lab"] = {"name": "Our Lab", "address": "9 Road"}
    office.typed["customer"][0] |= {"contact": "Workshop", "phone": "+1 555-0100"}
    office.save()
    return office


def listing(shop, *provers):
    shop.typed["prover"] = [MEASURE | each for each in provers]
    shop.save()


def calibrate(shop, prover, day, *flags, readings=(0, 0.5), **more):
    return shop.archive(sheet_of(readings, day, prover, **more), *flags)


def dues(shop):
    with open_archive(Path("archive.sqlite")) as archive:
        found = recall_list(register_of(shop.typed), archive, TODAY, 60, with_those_not_due=True)
    return [(each.customer, each.prover, each.due) for each in found]


@pytest.mark.parametrize(
    ("day", "months", "due"),
    [
        ("2024-02-29", 12, "2025-02-28"),
        ("2024-02-29", 48, "2028-02-29"),
        ("2023-08-31", 6, "2024-02-29"),
        ("2025-10-31", 1, "2025-11-30"),
        ("2025-12-15", 12, "2026-12-15"),
        ("2025-12-31", 1, "2026-01-31"),
    ],
)
def test_a_due_date_never_spills_into_the_next_month(day, months, due):
    assert str(months_later(date.fromisoformat(day), months)) == due


@pytest.mark.parametrize("interval", [12, "12", "0 months", "1.5 years", "21 years", "365 days"])
def test_an_interval_that_is_not_whole_months_or_years_is_refused(interval):
    with pytest.raises(Refusal, match=r"customer 1, interval: .* must be whole months or years"):
        example_register({"customer.0.interval": interval})


def test_the_interval_is_the_provers_or_the_customers_or_the_labs(shop):
    shop.typed["customer"][1]["interval"] = "6 Months"
    own = {3: {"interval": "2 years"}, 4: {"interval": "none"}, 5: {"retired": "2025-09-01"}}
    listing(shop, *({"id": n, "customer": "ab"[n > 1]} | own.get(n, {}) for n in range(1, 6)))
    for number in "12345":
        calibrate(shop, number, "2025-08-31")
    assert dues(shop) == [
        ("Alpha", "1", "2026-08-31"),
        ("Beta", "2", "2026-02-28"),
        ("Beta", "3", "2027-08-31"),
    ]


def test_only_a_real_and_valid_calibration_puts_off_a_recall(shop):
    listing(shop, {"id": 1, "customer": "a"})
    calibrate(shop, "1", "2024-01-10")
    mistyped = calibrate(shop, "1", "2025-12-01")
    calibrate(shop, "1", "2025-01-12", "--amends", mistyped)
    calibrate(shop, "1", "2025-03-01", simulated=True)
    calibrate(shop, "1", "2025-04-01", readings=(0, 60))
    calibrate(shop, "1", "2062-01-01")
    calibrate(shop, "1", "2024-06-01")  # typed in late
    assert dues(shop) == [("Alpha", "1", "2026-01-12")]


@pytest.mark.parametrize(
    ("stated", "interval", "due"),
    [
        ("2027-01-01", "", ["2027-01-01"]),
        ("2025-06-01", "", ["2026-03-01"]),
        ("2025-06-01", "none", ["2025-06-01"]),
        ("2025-02-01", "none", []),
    ],
)
def test_a_stated_date_counts_if_it_is_later(shop, stated, interval, due):
    listing(shop, {"id": 1, "customer": "a", "due": stated, "interval": interval})
    calibrate(shop, "1", "2025-03-01")
    assert [each[2] for each in dues(shop)] == due


def test_provers_with_one_serial_number_are_kept_apart_by_owner_and_size(shop):
    calibrate(shop, "7", "2025-09-01")  # of no customer
    listing(shop, {"id": 7, "customer": "a"}, {"id": 7, "customer": "Beta"})
    calibrate(shop, "7", "2025-01-01", customer="a")
    calibrate(shop, "7", "2025-02-01", customer="BETA")
    calibrate(shop, "7", "2025-03-01", customer="Walk-in")
    calibrate(shop, "7", "2025-04-01", customer="walk-in")
    calibrate(shop, "7", "2025-05-01", customer="Alpha", nominal=19)
    assert dues(shop) == [
        ("Alpha", "7", "2026-01-01"),
        ("Alpha", "7", "2026-05-01"),
        ("Beta", "7", "2026-02-01"),
        ("Walk-in", "7", "2026-04-01"),
        ("", "7", "2026-09-01"),
    ]


def test_a_listed_prover_without_an_owner_takes_its_only_customer(shop):
    listing(shop, {"id": 1, "interval": "2 years"}, {"id": 2, "interval": "2 years"})
    for prover, customer in ("1a", "2a", "2b"):
        calibrate(shop, prover, "2025-01-01", customer=customer, id=customer)
    assert dues(shop) == [
        ("Alpha", "1", "2027-01-01"),
        ("Alpha", "2", "2026-01-01"),
        ("Beta", "2", "2026-01-01"),
        ("", "2", ""),
    ]


def test_the_labs_own_vessels_and_a_retired_customers_are_not_recalled(shop):
    shop.typed["check_standard"] = [{"prover": "CS"}]
    shop.typed["customer"][1]["retired"] = "2025-06-01"
    listing(shop, {"id": "CS"})
    calibrate(shop, "CS", "2025-01-01")
    calibrate(shop, "S", "2025-01-01", customer="Our Lab")
    calibrate(shop, "9", "2025-01-01", customer="b")
    calibrate(shop, "CS", "2025-02-01", customer="a")
    assert dues(shop) == [("Alpha", "CS", "2026-02-01")]


def test_due_lists_and_exports_the_provers_by_customer_and_trailer(shop):
    on_trailer = {"customer": "a", "trailer": "T-1", "due": "2020-01-01"}
    listing(shop, *(on_trailer | {"id": f"C{n}", "compartment": n} for n in (10, 2)))
    typed = sheet_of((0, 0.5), "2020-03-04", "=1+1", customer="Beta", operator="Operator 1")
    typed["prover"] |= {"trailer": "T-9", "compartment": "rear"}
    record = shop.archive(typed)
    number = shop.json("issue", record, *BY)["number"]

    status, out, _ = shop.run("due")
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert (status, lines[0]) == (0, "Provers of Alpha (Workshop, +1 555-0100)")
    assert lines[2:4] == [f"T-1 {n} C{n} 20 L 2020-01-01 overdue" for n in (2, 10)]
    assert lines[-1] == f"T-9 rear =1+1 20 L 2020-03-04 {number} 2021-03-04 overdue"

    found = shop.json("due", "--customer", "b")
    assert [(each["record"], each["in_register"]) for each in found["recall"]] == [(record, False)]
    assert [(each["kind"], each["id"]) for each in found["equipment"]] == [("prover", "=1+1")]

    assert shop.run("due", "--recall", "-o", "r.xlsx")[1] == "Wrote r.xlsx. Provers: 3\n"
    head, *rows = load_workbook("r.xlsx").active.iter_rows()
    last = {name.value: cell for name, cell in zip(head, rows[-1], strict=True)}
    assert (last["Prover"].value, last["Prover"].data_type) == ("=1+1", "s")
    assert last["Due"].value.date() == date(2021, 3, 4)
    shop.run("due", "--recall", "-o", "r.csv")
    rows = list(csv.DictReader(Path("r.csv").read_text("utf-8-sig").splitlines()))
    assert (rows[0]["Phone"], rows[2]["Prover"]) == ("'+1 555-0100", "'=1+1")


def test_due_refuses_an_unknown_customer_and_a_file_that_it_must_not_write(shop):
    assert '"Gamma" is no customer' in shop.run("due", "--customer", "Gamma")[2]
    assert shop.run("due", "--customer", "b")[:2] == (0, "No prover is due within 60 days.\n")
    assert shop.run("due", "--recall", "-o", "lab.toml")[0] == 2
    shop.run("blank", "transfer", "-o", "form.xlsx")
    assert "is a data sheet" in shop.run("due", "--recall", "-o", "form.xlsx")[2]


def test_two_provers_cannot_share_a_compartment_unless_the_trailers_owners_differ():
    first = MEASURE | {"id": 1, "customer": "a", "trailer": "T-1", "compartment": 1}
    for other in ({"customer": "b"}, {"compartment": 2}, {"retired": "2025-01-01"}):
        assert register_of(lab({}, first, first | {"id": 2} | other, job=[])).lab_file.prover[1]
    with pytest.raises(
        Refusal, match='prover 2, compartment: "1" of trailer "t-1" already holds 1'
    ):
        register_of(lab({}, first, first | {"id": 2, "trailer": "t-1"}, job=[]))
    with pytest.raises(Refusal, match="prover 1, trailer: is missing"):
        register_of(lab({}, first | {"trailer": ""}, job=[]))
