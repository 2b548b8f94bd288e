"""What the screens and the preliminary report say of an undecided verdict."""

from dataclasses import replace

import pytest

from provercal_firmware import preliminary_report
from provercal_firmware.screens.render import fits
from tests.host.certificates import pages


@pytest.fixture
def near_the_limit(quick):
    """Work a 5 gal measure whose error is just inside its tolerance, up to its second result."""

    def start(plan=None, **details):
        def edit(pack):
            order = next(order for order in pack.jobs if order.id == "J-102")
            prover = order.sheet["prover"] | {"division": "1 in3", "tolerance": "0.8 in3"}
            sheet = order.sheet | {"prover": prover, "job": order.sheet["job"] | details}
            pack.jobs[:] = [replace(order, sheet=sheet, plan=order.plan | (plan or {}))]

        crew = quick("hand-held", edit_pack=edit, error_range=(0.0005, 0.0005), reading_sd=0.0)
        crew.work_to("Error ", "Run 1")
        crew.choose("Make another run")
        crew.work_to("Error ", "Run 2")
        return crew

    return start


def test_each_screen_and_the_report_name_the_largest_term_and_the_remedy(near_the_limit):
    crew = near_the_limit()
    assert crew.screen.text == (
        "Undecided. Largest term: neck reading. Adjusting the scale would settle it."
    )
    seen = [crew.screen]
    crew.bench.watchers.append(seen.append)
    crew.choose("Finish")
    record = crew.finish()
    advice = " ".join(dict.fromkeys(s.text for s in seen if s.title == "To settle it"))
    report = " ".join(pages(preliminary_report.pdf_of(record))[0].split())
    for words in ("Largest term: neck reading", "Adjusting the scale to within", "it would pass"):
        assert words in advice and words in report
    assert "Largest term: neck reading" in crew.screen.text
    assert all(map(fits, seen))
    assert "conformity_advice" not in record.result  # the office must get the same result


def test_adjusting_is_not_advised_for_a_scale_that_may_not_move(near_the_limit):
    crew = near_the_limit({"fixed_scale": True})
    assert "U under" in crew.screen.text and "Adjusting" not in crew.screen.text
    report = pages(preliminary_report.pdf_of(crew.finish()))[0]
    assert "Largest term" in report and "Adjusting" not in report + crew.screen.text


def test_simple_acceptance_is_shown_as_such(near_the_limit):
    crew = near_the_limit(decision_rule="simple-acceptance")
    assert crew.screen.text == "Runs agree. In tolerance, by simple acceptance."
    crew.work_to("Sign the record")
    assert "by simple acceptance" in crew.screen.text
    record = crew.finish()
    assert "By simple acceptance" in crew.screen.text
    assert "simple acceptance" in " ".join(pages(preliminary_report.pdf_of(record))[0].split())
