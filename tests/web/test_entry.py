"""Typing a sheet or a batch in the browser, through the requests that the page's script makes."""

import html
import json
import re
import shutil
from urllib.parse import parse_qs, urlsplit

import pytest

from provercal_core import compute
from provercal_host.archive import open_archive
from provercal_host.methods import METHODS
from provercal_host.register import EXAMPLE
from provercal_host.web.drafts.store import DraftStore
from tests.web.conftest import Client

RUN_1 = {"run.1.drops.1.temperature": "18.2", "run.1.temperature.1": "18.3", "run.1.reading": "1.5"}
RUN_2 = {"run.2.drops.1.temperature": "18.3", "run.2.temperature.1": "18.4", "run.2.reading": "1.5"}
WHOLE = {"job.date": "2026-03-04", **RUN_1, **RUN_2}


class Tab:
    """One browser tab on a draft."""

    def __init__(self, web, url, name="first"):
        self.web, self.url, self.name, self.number = web, url, name, 0
        self.id = query(url)["draft"]
        self.page = web.get(url).text
        self.revision = int(re.search(r'data-revision="(\d+)"', self.page)[1])

    def send(self, values=(), units=(), action="", subject="", to="change"):
        self.number += 1
        change = {"revision": self.revision, "tab": self.name, "number": self.number}
        change |= {"values": dict(values), "units": dict(units), "action": action}
        answer = self.web.post(f"/entry/{to}?draft={self.id}", json=change | {"subject": subject})
        self.revision = answer.json.get("revision", self.revision)
        return answer.json

    def save(self, values=(), units=()):
        """Gives the new record."""
        answer = self.send(values, units, "save")
        assert "next" in answer, words(answer["result"])
        return record(self.web, query(answer["next"])["name"])


def query(url):
    return {key: values[0] for key, values in parse_qs(urlsplit(url).query).items()}


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())


def record(web, name):
    with open_archive(web.folder / "archive.sqlite") as archive:
        return archive.record(name)


def names(web):
    with open_archive(web.folder / "archive.sqlite") as archive:
        return archive.names()


def start(web, **asked):
    return Tab(web, web.post("/entry/start", asked).location)


def boxes(page):
    return re.findall(r'<input value="[^>]* name="([^"]+)"', page)


@pytest.fixture
def lab(web):
    shutil.copy(EXAMPLE, web.folder / "lab.toml")
    return web


def test_a_listed_job_asks_only_for_its_observations_in_the_papers_order(lab):
    tab = start(lab, job="J-102")
    assert "Serial number S-5" in words(tab.page)
    assert "5.00021 gal" in words(tab.page)
    assert "standard.1.volume" not in boxes(tab.page)
    assert [name for name in boxes(tab.page) if name in WHOLE] == list(WHOLE)


def test_a_typed_sheet_is_archived_with_its_digits_and_the_cores_result(lab):
    tab = start(lab, job="J-102")
    saved = tab.save(WHOLE | {"run.1.reading": "1.50"}, {"run.2.reading": "mL"})
    assert [run["reading"] for run in saved.sheet["run"]] == ["1.50 in3", "1.5 mL"]
    assert saved.sheet["run"][1]["drops"] == [{"standard": "S-5", "temperature": "18.3 degC"}]
    assert saved.result["delivered"] == compute(saved.sheet)["delivered"]
    assert not list((lab.folder / "drafts").iterdir())
    assert 'value="J-102"' not in lab.get("/entry").text


def test_the_result_comes_with_the_first_whole_run_and_says_what_it_leaves_out(lab):
    tab = start(lab, job="J-102")
    answer = tab.send({"run.1.drops.1.temperature": "18.2"})
    assert "Still missing Run 1: prover: Water temperature , Neck reading" in words(
        answer["result"]
    )
    assert not answer["mistakes"]
    one_run = re.search(r"4\.993\d* gal ± \S+ gal", tab.send(RUN_1)["result"])[0]
    half = words(tab.send({"run.2.drops.1.temperature": "18.3"})["result"])
    assert one_run in half
    assert "So far, without run 2." in half
    assert "Not saved. Run 2: prover, Water temperature" in words(tab.send(action="save")["result"])
    assert names(lab) == []


def test_every_mistake_is_shown_at_its_own_box_and_there_is_no_result(lab):
    wrong = {"run.1.temperature.1": "183", "run.2.reading": "<b>1", "job.date": "03/04/2026"}
    answer = start(lab, job="J-102").send(WHOLE | wrong)
    assert answer["mistakes"].keys() == wrong.keys()
    assert "under 40 °C" in answer["mistakes"]["run.1.temperature.1"]
    assert "±" not in answer["result"]


def test_an_ambiguous_number_is_asked_about_even_if_others_have_decimal_points(lab):
    tab = start(lab, job="J-102")
    answer = tab.send(WHOLE | {"run.1.reading": "1,250"}, action="save")
    question = {"mark": ",", "fraction": "1.250", "whole": "1250"}
    assert (answer["questions"], names(lab)) == ({"run.1.reading": question}, [])
    assert not tab.send(action="decimals", subject=",")["mistakes"]
    assert tab.save().sheet["run"][0]["reading"] == "1.250 in3"


def test_decimal_commas_do_not_change_what_the_register_gave(lab):
    commas = {name: text.replace(".", ",") for name, text in WHOLE.items()}
    sheet = start(lab, job="J-102").save(commas | {"run.1.temperature.1": "18,250"}).sheet
    assert sheet["run"][0]["temperature"] == "18.250 degC"
    assert sheet["standard"][0]["volume"] == "5.00021 gal"


def test_a_listed_serial_number_is_enough_and_what_it_supplies_is_shown(lab):
    tab = start(lab, method="transfer")
    supplied = tab.send({"prover.id": "M-5", "standard.1.id": "S-5"})["supplied"]
    assert (supplied["prover.nominal"], supplied["standard.1.volume"]) == ("5 gal", "5.00021 gal")
    assert tab.save(WHOLE).sheet["prover"]["nominal"] == "5 gal"


@pytest.mark.parametrize("method", METHODS)
def test_any_method_starts_from_nothing_and_takes_every_section_that_it_offers(web, method):
    (web.folder / "archive.sqlite").touch()  # or the empty folder would lead to the first run
    tab = start(web, method=method)
    for title in re.findall(r'data-action="section" value="([^"]+)"', tab.page):
        tab.send(action="section", subject=title)
    answer = tab.send({"prover.id": "P"}, action="run")
    assert {"run.3.temperature.1", "neck.additions.1.reading"} <= set(boxes(answer["form"]))
    assert "Still missing Prover: Nominal volume" in words(answer["result"])
    assert not answer["mistakes"]


def test_a_further_run_keeps_the_planned_standards_and_the_units(lab):
    tab = start(lab, job="J-103")
    tab.send(units={"run.2.drops.temperature": "°F"}, action="run")
    draft = DraftStore(lab.folder).read(tab.id)
    assert [draft.values[f"run.3.drops.{n}.standard"] for n in (1, 2, 3)] == ["S-50", "S-5", "S-5"]
    assert draft.units["run.3.drops.temperature"] == "°F"


def test_a_draft_survives_a_restart_with_its_added_rows_and_its_text_stays_text(lab):
    tab, markup = start(lab, job="J-102"), "'\"><script>x</script>"
    answer = tab.send({"run.1.drops.4.temperature": markup, "job.id": markup})
    restarted = Client(lab.folder)
    pages = restarted.get("/entry").text + restarted.get(tab.url).text + answer["result"]
    assert tab.url in pages
    assert "run.1.drops.4.temperature" in boxes(pages)
    assert "<script>x" not in pages


def test_a_second_tab_cannot_overwrite_the_first_but_can_keep_a_copy(lab):
    first = start(lab, job="J-102")
    second = Tab(lab, first.url, "second")
    first.send({"run.1.reading": "1"})
    assert "another tab" in second.send({"run.1.reading": "2"}, action="save")["message"]
    copy = query(second.send({"run.1.reading": "2"}, to="copy")["next"])["draft"]
    store = DraftStore(lab.folder)
    assert [store.read(each).values["run.1.reading"] for each in (first.id, copy)] == ["1", "2"]


def test_a_tab_may_miss_an_answer_but_its_late_change_is_refused(lab):
    tab = start(lab, job="J-102")
    known = tab.revision
    tab.send({"run.1.reading": "1"})
    tab.revision = known
    assert "revision" in tab.send({"run.1.reading": "2"})
    tab.number = 0
    tab.send({"run.1.reading": "1"})
    assert DraftStore(lab.folder).read(tab.id).values["run.1.reading"] == "2"


def test_a_sheet_never_counts_twice(lab):
    saved = start(lab, job="J-102").save(WHOLE)
    assert start(lab, job="J-102").save(WHOLE).name == saved.name
    edited = start(lab, job="J-102").send(WHOLE | {"run.1.reading": "2"}, action="save")["result"]
    assert f"Record {saved.name} already holds" in edited
    assert "--" not in edited
    assert names(lab) == [saved.name]


def test_a_bad_row_of_a_batch_costs_no_other_and_stays_in_the_draft(lab):
    tab = start(lab, method="transfer", kind="batch", standard="S-5", customer="fuel")
    values = {"job.id": "B-1", "job.date": "2026-03-04"}
    for row, serial in ((1, "M-01"), (7, "M-5")):
        own = {"prover.id": serial, **RUN_1, **RUN_2}
        values |= {f"measures.{row}.{key}": text for key, text in own.items()}
    answer = tab.send(values | {"measures.7.run.2.temperature.1": "184"}, action="save")
    assert list(answer["mistakes"]) == ["measures.7.run.2.temperature.1"]
    assert words(answer["rows"]["measures.1"]) == f"Saved {names(lab)[0]}"
    half = tab.send({"measures.7.run.2.temperature.1": ""})["rows"]["measures.7"]
    assert re.match(r"−1\.\d+ in³ ± .* So far", words(half))
    assert "measures.1.run.4.reading" in boxes(tab.send(action="run")["form"])
    done = tab.send({"measures.7.run.2.temperature.1": "18.4"}, action="save")
    assert query(done["next"]) == {"job": "B-1"}
    assert [record(lab, name).sheet["prover"]["id"] for name in names(lab)] == ["M-01", "M-5"]


def test_a_job_for_many_measures_has_a_row_for_each_that_is_not_done(lab):
    tab = start(lab, job="J-120")
    typed = {f"measures.2.{key}": text for key, text in (RUN_1 | RUN_2).items()}
    assert "measures.20.prover.id" in boxes(tab.page)
    assert "next" in tab.send(typed | {"job.date": "2026-03-04"}, action="save")
    listed = re.findall(r'name="prover" value="(M-\d\d)"', lab.get("/entry").text)
    assert listed == [f"M-{n:02}" for n in range(1, 21) if n != 2]


def test_typing_is_kept_while_the_register_has_mistakes_but_nothing_is_archived(lab):
    tab = start(lab, job="J-102")
    (lab.folder / "lab.toml").write_text("format = ")
    assert "The register has mistakes" in tab.send(WHOLE, action="save")["result"]
    assert DraftStore(lab.folder).read(tab.id).values.items() >= WHOLE.items()
    assert tab.url in lab.get("/entry").text


def test_bad_requests_and_damaged_drafts_are_refused_in_words(lab):
    tab = start(lab, job="J-102")
    unknown = lab.post("/entry/start", {"method": "transfer", "prover": "X-9"})
    assert unknown.status_code == 400
    assert 'value="X-9"' in unknown.text
    assert "--prover" not in unknown.text
    assert lab.post(f"/entry/change?draft={tab.id}", json={"values": 1}).status_code == 400
    assert lab.get("/entry/sheet?draft=../lab").location == "/entry"
    (lab.folder / "drafts" / f"{tab.id}.json").write_text(json.dumps([]))
    assert "is damaged" in lab.get("/entry").text
    lab.post("/entry/discard", {"draft": tab.id})
    assert tab.send()["is_gone"]
