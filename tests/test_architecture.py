"""The rules of docs/architecture.md that neither mypy nor import-linter can hold."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import pytest

from provercal_core.methods import METHODS
from provercal_firmware.procedures import JOB_CLASSES
from provercal_host import methods as host_methods

ROOT = Path(__file__).parent.parent
SOURCES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for top in ("firmware", "hal", "host", "sim")
    for path in sorted((ROOT / top).rglob("*.py"))
}
TREES = {name: ast.parse(text) for name, text in SOURCES.items()}
CLASSES = [
    (name, node)
    for name, tree in TREES.items()
    for node in ast.walk(tree)
    if isinstance(node, ast.ClassDef)
]
METHOD_FOLDERS = (
    "firmware/provercal_core/methods/",
    "firmware/provercal_firmware/procedures/",
    "host/provercal_host/methods/",
)


def test_untyped_tables_stay_at_the_edges():
    untyped = r"(?:dict|Mapping)\[str, Any\]"
    aliases = re.findall(
        rf"(?m)^ *(\w+)(?:: TypeAlias)? = \"?{untyped}", "\n".join(SOURCES.values())
    )
    pattern = re.compile("|".join([untyped, *(rf"\b{alias}\b" for alias in aliases)]))
    lines = [
        f"{name}: {line}"
        for name, text in SOURCES.items()
        for line in text.splitlines()
        if pattern.search(line)
    ]
    assert 0 < len(lines) <= 50, lines


def test_every_module_and_class_says_what_it_is():
    nodes = [*TREES.items(), *((f"{name}: {node.name}", node) for name, node in CLASSES)]
    assert [name for name, node in nodes if not ast.get_docstring(node)] == []


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for name, node in CLASSES:
        if not node.name.startswith("_") and name != "sim/provercal_sim/testing.py":  # public names
            homes[node.name].append(name)
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}


@pytest.mark.parametrize("method", METHODS)
def test_a_method_is_one_file_and_one_line_in_each_package(method):
    assert tuple(JOB_CLASSES) == host_methods.METHODS == METHODS
    file = method.replace("-", "_") + ".py"
    assert all(folder + file in SOURCES for folder in METHOD_FOLDERS)


def optional_keys_asked_for(tree):
    """Each KEY in `result.get("KEY")` or `"KEY" in result`, which mypy does not check."""
    for node in ast.walk(tree):
        match node:
            case ast.Call(ast.Attribute(table, "get"), [ast.Constant(str(key)), *_]):
                yield ast.unparse(table), key
            case ast.Compare(ast.Constant(str(key)), [ast.In() | ast.NotIn()], [table]):
                yield ast.unparse(table), key


def test_no_optional_key_of_a_result_an_answer_or_a_plan_is_misspelt():
    declared = {
        line.target.id
        for _, node in CLASSES
        for line in node.body
        if isinstance(line, ast.AnnAssign)
    }
    asked = [
        (name, key)
        for name, tree in TREES.items()
        for table, key in optional_keys_asked_for(tree)
        if table.endswith(("result", "answer", "plan", "volume", "decision", "found", "times"))
    ]
    assert len(asked) > 20
    assert [(name, key) for name, key in asked if key not in declared] == []
