from pathlib import Path

import pytest
from lxml import etree

from provercal_core import compute
from provercal_host.calibration import Calibration
from provercal_host.certificate.contents import certificate_contents
from provercal_host.certificate.dcc import dcc_xml
from provercal_host.certificate.options import CertificateOptions
from provercal_host.certificate.pictures import Pictures
from tests.host.certificates import AWKWARD, BY, FIRST, SECOND, attachments, enter_office, record
from tests.sheets import EVERY_CASE, case, plain

SCHEMAS = Path(__file__).parents[3] / "shared" / "dcc"
NAMES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
CASES = [name for name in EVERY_CASE if not name.startswith("refused")]
D_SI_UNITS = {
    *(r"\litre", r"\degreecelsius", r"\pascal", r"\kilo\pascal"),
    *(r"\kilogram", r"\one", r"\kelvin", r"\kelvin\tothe{-1}"),
}


class FromFolder(etree.Resolver):
    def resolve(self, address, public_id, context):
        return self.resolve_filename(str(SCHEMAS / Path(address).name), context)


@pytest.fixture(scope="module")
def schema():
    if not (SCHEMAS / "dcc.xsd").is_file():
        pytest.skip("PTB's schemas are not ours to ship, and ../shared/dcc is absent")
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(FromFolder())
    return etree.XMLSchema(etree.parse(SCHEMAS / "dcc.xsd", parser))


def dcc_of(sheet, units="", country=""):
    calibration = Calibration.from_json(sheet)
    said = certificate_contents(calibration, CertificateOptions(units=units), Pictures(), None)
    return etree.fromstring(dcc_xml(calibration, said, None, country))


def found(dcc, path):
    return dcc.xpath(f"//{path}/text()", namespaces=NAMES)


def numbers(dcc, path):
    return [float(each) for each in found(dcc, path)]


@pytest.mark.parametrize("name", CASES)
def test_each_case_is_valid(schema, name):
    schema.assertValid(dcc_of(case(name)))


@pytest.mark.parametrize("name", CASES)
def test_each_case_has_the_results_own_numbers_in_si_units(name):
    dcc, result = dcc_of(case(name), "us"), compute(case(name))
    assert set(found(dcc, "si:unit")) <= D_SI_UNITS
    for key in ("as_found", "contained", "delivered"):
        keys = ("volume_L", "expanded_uncertainty_L", "coverage_factor") if key in result else ()
        stated = numbers(dcc, f"dcc:quantity[@id='{key}']//si:*[not(*) and not(self::si:unit)]")
        assert stated[:3] == [result[key][each] for each in keys]
    corrections = [row["correction_L"] for row in result.get("lpg", {}).get("table", [])]
    assert numbers(dcc, "dcc:quantity[dcc:name/*='Correction']//si:value") == corrections
    points = [point["volume_L"] for point in result.get("points", [])]
    assert numbers(dcc, "dcc:list/dcc:quantity[dcc:name/*='Volume']//si:value") == points


def test_conditions_and_coverage_are_converted():
    air = {"temperature": "68 degF", "pressure": "1000 hPa", "humidity": "45 %"}
    dcc = dcc_of(plain({"job.air": air, "uncertainty.coverage": "99 %"}))
    assert numbers(dcc, "dcc:quantity[dcc:name/*='Lowest']//si:value")[:3] == pytest.approx(
        [20, 0.45, 100_000]
    )
    assert set(numbers(dcc, "si:coverageProbability")) == {0.99}


def test_the_air_of_each_weighing_counts_among_the_conditions():
    sheet = case("weighing-neck-scale")
    run = sheet["run"][0]
    run["full"] = {"reading": run["full"], "air": run["air"] | {"temperature": "33 degC"}}
    assert numbers(dcc_of(sheet), "dcc:quantity[dcc:name/*='Highest']//si:value")[0] == 33


def test_users_text_stays_text():
    dcc = dcc_of(plain({"job.customer": AWKWARD, "prover.id": AWKWARD}))
    assert found(dcc, "dcc:customer/dcc:name/*") == [AWKWARD]
    assert found(dcc, "dcc:item//dcc:value") == [AWKWARD]


@pytest.mark.parametrize("typed", [AWKWARD, "", "\ufffe"])
def test_awkward_and_empty_text_is_valid(schema, typed):
    keys = ("lab.name", "lab.address", "job.customer", "job.operator", "prover.manufacturer")
    schema.assertValid(dcc_of(plain(dict.fromkeys(keys, typed))))


def test_an_issued_correction_is_valid_and_cites_the_old(schema, provercal, tmp_path, monkeypatch):
    enter_office(tmp_path, monkeypatch)
    Path("lab.toml").write_text('[certificate]\ncountry = "pt"')
    provercal("issue", "J-104", *BY)
    provercal("issue", "J-104", *BY, "--corrects", FIRST, "--reason", AWKWARD)
    dcc = etree.fromstring(attachments(Path(f"{SECOND}.pdf").read_bytes())["dcc.xml"])
    schema.assertValid(dcc)
    assert found(dcc, "dcc:uniqueIdentifier") == [SECOND]
    assert found(dcc, "dcc:replacedUniqueIdentifier") == [FIRST]
    assert found(dcc, "dcc:coreData/dcc:countryCodeISO3166_1") == ["PT"]
    assert found(dcc, "dcc:conformity") == ["fail", "pass"]
    assert found(dcc, "dcc:respPerson[dcc:mainSigner]//dcc:content") == [BY[1]]
    assert numbers(dcc, "dcc:quantity[@id='delivered']//si:value") == pytest.approx(
        [record(2)["result"]["delivered"]["volume_L"]], rel=1e-12
    )
