"""Says in plain words what keeps a file from being TOML, and what to write instead.

The parser stops at the first error. So each is mended in a copy, which is then parsed again.
"""

import re
import tomllib
from dataclasses import dataclass

MOST_MISTAKES = 30
_LONGEST_LINE, _MOST_TEXT_LINES = 300, 12
_CHARACTERS_PARSED = 6_000_000  # in all, so that a large file is still refused quickly

_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")
_STRING = r""""(?:[^"\\]|\\.)*"|'[^']*'"""
_ASSIGNMENT = re.compile(r"""([^=:"'#{\[]+?)\s*([=:])\s*(.*)""")
_HEADING = re.compile(r"(\[+)\s*([A-Za-z][\w. -]*?)\s*(\]*)\s*(#.*)?")
_STARTS_ENTRY = re.compile(r"\s*(\[|[\w-]+\s*=)")
# Within braces or brackets: a string, which stays, or a value that has no quotes.
_INNER_VALUE = re.compile(
    rf"""{_STRING}|#.*|[\w-]+\s*(?==)|(?P<bare>[^\s"'=,{{}}\[\]#](?:[^"=,{{}}\[\]#]|,(?=\d))*)"""
)
_DATE = re.compile(r"\d{1,4}([-/.])\w{1,9}\1\d{1,4}\b|\d{1,2} \w+ \d{4}|[A-Za-z]+ \d{1,2},? \d{4}")
_FLAGS = {"true": "true", "yes": "true", "false": "false", "no": "false"}


@dataclass
class _Repair:
    """A mistake's repair. `lines` replace as many of the file's; with none, the search stops."""

    advice: str
    lines: list[str]
    is_shown: bool = True  # whether the lines are what to write


def mistakes_in(text: str) -> list[str]:
    """List the faulty lines. Each is repaired in a copy, so that tomllib can find the next."""
    lines, found = text.split("\n"), list[str]()
    mended: set[int] = set()
    for _ in range(min(2 * MOST_MISTAKES, 1 + _CHARACTERS_PARSED // len(text))):
        if len(found) == MOST_MISTAKES or not (complaint := _tomllib_error("\n".join(lines))):
            return found
        place = _PLACE.search(complaint)
        if place is None:
            return [*found, complaint]
        at = int(place[1]) - 1 if place[1] else _last_statement(lines)
        if at in mended:  # it has a second mistake, which shows once the first is put right
            lines[at] = ""
            continue
        mend = _repair(lines, at, complaint[: place.start()])
        shown = [f"line {at + 1}: {lines[at].strip()[:_LONGEST_LINE]}", mend.advice]
        if mend.lines and mend.is_shown:
            shown[1] += " Write:"
            shown += [f"    {line}" for line in mend.lines]
        found.append("\n    ".join(shown))
        if not mend.lines:
            return found
        lines[at : at + len(mend.lines)] = mend.lines
        mended.add(at)
    return found


def _tomllib_error(text: str) -> str:
    try:
        tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        return str(error)
    return ""


def _last_statement(lines: list[str]) -> int:
    """The line on which whatever is still open at the end of the file began."""
    starts = [n for n, line in enumerate(lines) if _STARTS_ENTRY.match(line)]
    filled = [n for n, line in enumerate(lines) if line.strip()]
    for marks in ('"""', "'''"):
        holding = [n for n, line in enumerate(lines) if line.count(marks) % 2]
        if len(holding) % 2:
            return holding[-1]
    return filled[-1] if not starts or not _is_open(lines[starts[-1]]) else starts[-1]


def _is_open(line: str) -> bool:
    bare = re.sub(f"{_STRING}|#.*", "", line[:_LONGEST_LINE])
    return bare.count("[") + bare.count("{") > bare.count("]") + bare.count("}")


def _repair(lines: list[str], at: int, complaint: str) -> _Repair:
    """`complaint` is tomllib's, which has no codes for its errors."""
    line = lines[at].strip()
    if len(line) > _LONGEST_LINE:
        return _Repair("Check the quotes, commas and brackets of this line.", [])
    heading = _HEADING.fullmatch(line)
    if complaint.startswith(("Cannot", "Duplicate")):
        return _repeated(heading, at)
    if complaint.startswith("Unclosed array") or (
        complaint.startswith("Invalid value") and heading
    ):
        return _in_a_list(lines, at)
    if heading:
        name, depth = heading[2].replace(" ", "_"), min(max(len(heading[1]), len(heading[3])), 2)
        advice = "A heading is one word, with as many brackets after it as before."
        return _Repair(advice, ["[" * depth + name + "]" * depth])
    if assignment := _ASSIGNMENT.fullmatch(line):
        key, sign, value = assignment.groups()
        return _assignment(key, sign, value, lines[at + 1 : at + _MOST_TEXT_LINES])
    if complaint.startswith("Invalid value") or line.startswith("{"):
        return _inner_values(line)
    return _Repair(
        "A line holds key = value, or a [heading]. A remark starts with #.", ["# " + line]
    )


def _repeated(heading: re.Match[str] | None, at: int) -> _Repair:
    if heading is None:
        advice = (
            "This key is given twice under one heading. Delete one; or, if a new entry starts "
            "here, put its [[heading]] above it."
        )
        return _Repair(advice, [""], is_shown=False)
    name = heading[2]
    advice = (
        f"This heading is used above. For a list of several, write [[{name}]] above each one; "
        f"or else put all the keys under one [{name}]."
    )
    return _Repair(advice, [f"[repeated-{at}]"], is_shown=False)


def _in_a_list(lines: list[str], at: int) -> _Repair:
    line = lines[at].strip()
    if (mend := _inner_values(line)).lines and not _HEADING.fullmatch(line):
        return mend
    advice = (
        "A list on or above this line lacks a comma between two items, or its closing ]. "
        'Write a list like ["W-1", "W-2"].'
    )
    return _Repair(advice, [])


def _assignment(key: str, sign: str, value: str, following: list[str]) -> _Repair:
    name = re.sub(r"[^A-Za-z0-9_.-]+", "_", key).strip("_")
    mend = _value(name, value, following)
    if sign == ":":
        mend.advice = f"A key is followed by =, not by a colon. {mend.advice}".strip()
    elif name != key:
        mend.advice = f"A key is one word, with _ for a space. {mend.advice}".strip()
    elif not mend.advice:
        advice = "A list or a { } above this line is not closed; add its ] or }."
        return _Repair(advice, [])
    return mend


def _value(key: str, value: str, following: list[str]) -> _Repair:
    if _is_valid(value):
        return _Repair("", [f"{key} = {value}"])
    if not value or value.startswith("#"):
        return _Repair(
            "The value is missing. Fill it in, or delete the line.", [""], is_shown=False
        )
    if value.startswith(("[", "{")):
        return _inner_values(f"{key} = {value}")
    if value.startswith(('"""', "'''")):
        if "\\" in value:
            return _Repair(
                "A backslash needs single quotes: put ''' before and after the text.", []
            )
        return _Repair(f"This text is never closed; put {value[:3]} at its end.", [])
    if value[0] in "\"'“”‘":
        return _text(key, value, following)
    bare = re.split(r"\s+#", value)[0].strip()
    advice, written = _bare(bare.rstrip(",;"))
    return _Repair(advice, [f"{key} = {written}"])


def _text(key: str, value: str, following: list[str]) -> _Repair:
    closers = '"”' if value[0] in '"“”' else "'’"
    closed = re.fullmatch(rf".(.*)[{closers}]([^{closers}#]*)(#.*)?", value)
    if closed is None:
        return _unclosed(key, value[1:], following, closers)
    text, after = closed[1], closed[2].strip()
    if after.strip(",;"):
        advice, text = "The whole value goes inside the quotes, with its unit.", f"{text} {after}"
    elif after:
        advice = f'Nothing follows the closing quote, not even "{after}".'
    elif "\\" in text:
        advice = "A text with a backslash, as in a Windows path, goes in single quotes."
    elif re.search(r'"\s*,\s*"', text):
        return _Repair("Several values go in square brackets.", [f'{key} = ["{text}"]'])
    else:
        advice = "A text goes between straight quotes, of a kind that it does not hold itself."
    return _Repair(advice, [f"{key} = {_in_quotes(text)}"])


def _unclosed(key: str, text: str, following: list[str], closers: str) -> _Repair:
    for count, line in enumerate(following):
        if _STARTS_ENTRY.match(line):
            break
        if line.rstrip().endswith(tuple(closers)):
            lines = [f'{key} = """{text}', *following[:count], line.rstrip()[:-1] + '"""']
            return _Repair("A text of several lines goes between three quotes.", lines)
    return _Repair("The closing quote is missing.", [f"{key} = {_in_quotes(text.strip())}"])


def _inner_values(line: str) -> _Repair:
    advice: list[str] = []

    def mended(found: re.Match[str]) -> str:
        bare = (found["bare"] or "").rstrip()
        if not bare or _is_valid(bare):
            return found[0]
        why, written = _bare(bare)
        advice.append(why)
        return written + found[0][len(bare) :]

    written = _INNER_VALUE.sub(mended, line)
    if advice and not re.search(r"""["']\s*["']|\\""", written):
        return _Repair(advice[0], [written])
    return _Repair(
        "Items are set apart by commas, a { } closes on its own line with no comma before the }, "
        'and a backslash needs single quotes. For example: { standard = "S-50", count = 2 }',
        [],
    )


def _bare(value: str) -> tuple[str, str]:
    """What is wrong with a value that has no quotes, and how it is written."""
    if _is_valid(value):
        return "Nothing follows the value, not even a comma.", value
    if value.lower() in _FLAGS:
        return "Yes and no are written true and false, in lower case.", _FLAGS[value.lower()]
    if _DATE.match(value):
        advice = "A date goes in quotes, unless it is a real day written like 2026-03-04."
    elif re.fullmatch(r"0\d+", value):
        advice = "A number that starts with 0 goes in quotes."
    elif re.fullmatch(r"[-+]?\.\d+", value):
        return "A number needs a digit before its point.", value.replace(".", "0.")
    elif re.match(r"[-+±]?[.,]?\d", value):
        advice = "A number with a unit or a decimal comma goes in quotes."
    else:
        advice = "Text goes in quotes."
        value = value.removesuffix('"') if value.count('"') == 1 else value
    return advice, _in_quotes(value)


def _in_quotes(text: str) -> str:
    if '"' not in text and "\\" not in text:
        return f'"{text}"'
    return f"'''{text}'''" if "'" in text else f"'{text}'"


def _is_valid(value: str) -> bool:
    return not _tomllib_error(f"key = {value}")
