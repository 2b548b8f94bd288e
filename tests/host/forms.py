"""Fills in a blank form as a person would: by the words on it."""

import csv
import io
import re
import zipfile

import openpyxl

VESSEL = {
    "id": "Serial number",
    "nominal": "Nominal volume",
    "volume": "Reported volume",
    "expansion": "Cubical expansion",
    "division": "Scale division",
    "k": "Coverage factor k",
}
RUN = {
    "temperature": "Water temperature",
    "reading": "Neck reading",
    "adjusted_reading": "Reading after adjusting",
    "excluded": "Set aside because",
    "water_density": "Measured water density",
    "adjusted_excluded": "That reading left out because",
    "refilled_to_zero": "Refilled to the zero",
}
GLASSWARE = {
    "added": "Added by glassware",
    "removed": "Removed by glassware",
}
AIR = {
    "temperature": "Air temperature",
    "pressure": "Air pressure",
    "humidity": "Relative humidity",
    "density": "Measured air density",
}
UNCERTAINTY = {
    "mass": "Each weighing",
    "within_sd": "Within-job sd",
    "within_dof": "Within-job dof",
    "refill": "Refill to the zero",
    "well_temperature": "Thermometer well",
}
SUBSTITUTION = {"standard": "Standard mass", "sensitivity": "Sensitivity weight"}


def repacked(path, edit):
    with zipfile.ZipFile(path) as old:
        parts = {name: edit(old.read(name).decode()) for name in old.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name, text in parts.items():
            new.writestr(name, text)
    return path


def label_in(cell):
    """A label or a header, without its unit and its mark."""
    return str(cell.value).lower().split(" (")[0].rstrip(" *†")


class Form:
    VALUE_OFFSET, UNIT_OFFSET = 2, 3

    def __init__(self, path):
        # openpyxl is slow to load merged cells, and they hold nothing.
        repacked(path, lambda text: re.sub("<mergeCells.*</mergeCells>", "", text))
        self.path, self.book = path, openpyxl.load_workbook(path)
        self.page = self.book.active

    def heading(self, title):
        return next(cell.row for cell in self.page["A"] if cell.value == title)

    def box(self, title, label):
        for row in self.page.iter_rows(min_row=self.heading(title) + 1):
            assert row[0].value, f"{title} has no {label}"
            for cell in row:
                if label_in(cell) == label.lower():
                    return cell.offset(column=self.VALUE_OFFSET)
        raise AssertionError(label)

    def header(self, title, label):
        cells = self.page[self.heading(title) + 1][1:]
        return next(c for c in cells if label_in(c) == label.lower())

    def boxes(self, title, values, labels=None):
        for key, value in values.items():
            cell = self.box(title, (labels or {}).get(key, key.replace("_", " ")))
            cell.value, unit = _split(value)
            if unit:
                cell.offset(column=self.UNIT_OFFSET - self.VALUE_OFFSET).value = unit

    def rows(self, title, items, labels=None):
        for number, item in enumerate(items, 1):
            for key, value in item.items():
                header = self.header(title, (labels or {}).get(key, key))
                amount, unit = _split(value)
                if unit and number == 1:
                    header.value = f"{header.value.split(' (')[0]} ({unit})"
                in_header = header.value.endswith(f"({unit})")
                header.offset(row=number).value = amount if in_header else value

    def saved(self):
        self.book.save(self.path)
        return self.path

    def as_csv(self, separator=",", mark="."):
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows(
            [str(value).replace(".", mark) if isinstance(value, float) else value for value in row]
            for row in self.page.values
        )
        return text.getvalue()


class BatchForm(Form):
    VALUE_OFFSET, UNIT_OFFSET = 3, 5

    def cell(self, number, label, title="Measures"):
        return self.header(title, label).offset(row=number)

    def write(self, number, values, title="Measures"):
        for label, value in values.items():
            self.cell(number, label, title).value = value

    def observe(self, number, *runs):
        """Each run is the standard's temperature, the prover's, and one or two readings."""
        labels = ("standard temp.", "prover temp.", "neck reading", "after adjusting")
        for run, values in enumerate(runs, 1):
            pairs = zip(labels, values, strict=False)
            self.write(number, {f"Run {run} {label}": value for label, value in pairs})


def _split(value):
    if isinstance(value, bool):
        return "yes" if value else "no", ""
    found = re.fullmatch(r"(-?[\d.]+(?:e-?\d+)?) (\S+)", str(value))
    return (float(found[1]), found[2]) if found else (value, "")


def filled(provercal, path, sheet, *options):
    runs = sheet["run"]
    drops = max(len(run.get("drops", run.get("weighings", []))) for run in runs)
    options += ("--drops", drops + 1) if drops else ()
    options += ("--with", "neck") if "neck" in sheet else ()
    options += ("--with", "substitution") if isinstance(runs[0].get("full"), dict) else ()
    counts = ("--runs", len(runs) + 1, "--standards", len(sheet.get("standard", [])) + 1)
    assert provercal("blank", sheet["method"], "-o", path, *counts, *options)[0] == 0
    form = Form(path)
    form.boxes("Prover", sheet["prover"], VESSEL)
    for number, standard in enumerate(sheet.get("standard", []), 1):
        form.boxes(f"Standard {number}", standard, VESSEL)
    formulas = {"water": "Water density", "air": "Air density"}
    form.boxes("Formulas", sheet.get("formulas", {}), formulas)
    uncertainty = dict(sheet.get("uncertainty", {}))
    others = {"value": "Standard uncertainty", "dof": "Degrees of freedom"}
    form.rows("Other uncertainties", uncertainty.pop("other", []), others)
    form.boxes("Uncertainty", uncertainty, UNCERTAINTY)
    for name, value in zip("ABC", sheet.get("scale", {}).get("polynomial", []), strict=False):
        form.boxes("Weighing scale", {f"Polynomial {name}": value})
    for number, run in enumerate(runs, 1):
        _fill_run(form, f"Run {number}", dict(run))
    if lpg := dict(sheet.get("lpg", {})):
        columns = RUN | {"pressure": "Gauge", "temperature": "Well temperature"}
        form.rows("Pressure readings", lpg.pop("readings"), columns)
        lpg |= _numbered("As-found temperature", lpg.pop("as_found_temperatures", []))
        lpg |= _numbered("As-found reading", lpg.pop("as_found_readings", []))
        form.boxes("Pressure test", lpg, {"lower_scale_moved": "Lower scale moved up"})
    if neck := dict(sheet.get("neck", {})):
        form.rows("Neck additions", neck.pop("additions"), RUN | {"volume": "Volume added"})
        form.boxes("Neck scale", neck, {"start": "First reading"})
    return form


def _numbered(label, values):
    return {f"{label} {number}": value for number, value in enumerate(values, 1)}


def _fill_run(form, name, run):
    form.rows(f"{name}: drops", run.pop("drops", []), RUN)
    form.rows(f"{name}: scale points", run.pop("points", []), RUN)
    tank = {"full": "Tank full", "empty": "Tank empty"}
    form.rows(f"{name}: weighings", run.pop("weighings", []), tank)
    form.boxes(f"{name}: received", run.pop("received", {}), RUN | GLASSWARE)
    form.boxes(f"{name}: prover", run.pop("air", {}), AIR)
    for state in {"dry", "full", "drained"} & set(run):
        mass = run.pop(state)
        if isinstance(mass, dict):
            boxes = mass | _numbered("Observation", mass["observations"])
            del boxes["observations"]
            form.boxes(f"{name}: {state} by substitution", boxes, SUBSTITUTION)
        else:
            form.boxes(f"{name}: masses", {state: mass})
    if isinstance(run["temperature"], list):
        run |= _numbered("Water temperature", run.pop("temperature"))
        run["temperature"] = run.pop("Water temperature 1")
    form.boxes(f"{name}: prover", run, RUN | GLASSWARE)
