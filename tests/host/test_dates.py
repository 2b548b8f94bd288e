from pathlib import Path

import pytest

from provercal_host.errors import Refusal
from provercal_host.parsing import parse_table


def read(*dates):
    text = "".join(f'[[standard]]\ndue = "{date}"\nid = "03/04/2026"\n' for date in dates)
    standards = parse_table(text.encode(), Path("lab.toml"))["standard"]
    assert standards[0]["id"] == "03/04/2026"
    return standards[0]["due"]


@pytest.mark.parametrize(
    "spelled",
    ["2026/3/14", "20260314", "14.03.2026", "3/14/2026", "3/14/26", "14-Mar-26", "14. März 2026",
     "Saturday, March 14th, 2026", "14 de março de 2026", "2026–03–14"],
)  # fmt: skip
def test_a_date_with_one_meaning_is_read(spelled):
    assert read(spelled) == "2026-03-14"


def test_times_are_kept():
    assert read("3/14/2026 12:05 AM") == "2026-03-14T00:05:00"
    assert read("14 August 2026 1:05:09 pm") == "2026-08-14T13:05:09"
    assert read("2026-03-04 09:30:00-07:00") == "2026-03-04T09:30:00-07:00"


def test_a_day_that_does_not_exist_settles_nothing():
    with pytest.raises(Refusal, match="no other date settles it"):
        read("03/04/2026", "31/04/27")


def test_another_date_settles_the_order():
    assert read("03/04/2026", "25/12/2026") == "2026-04-03"
    assert read("03/04/2026", "12/25/2026") == "2026-03-04"
    assert read("04/04/2026") == "2026-04-04"


@pytest.mark.parametrize(
    ("dates", "why"),
    [
        (["03/04/2026", "2026-12-25", "25 Dec 2026"], "no other date settles it"),
        (["03/04/2026", "25/12/2026", "12/25/2026"], "both orders"),
        (["26/03/04", "25/12/2026"], "only two digits"),
    ],
)
def test_an_ambiguous_date_is_refused(dates, why):
    with pytest.raises(Refusal, match=f"lab.toml: standard 1, due: .* is ambiguous.*{why}"):
        read(*dates)


@pytest.mark.parametrize(
    "text", ["31/02/2026", "31/04/27", "soon", "3/14/2026 25:00", "14 jui 2026"]
)
def test_what_is_no_date_is_left_for_the_core_to_refuse(text):
    assert read(text) == text
