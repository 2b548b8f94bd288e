"""The `schema` command, which gives an editor the JSON Schema of a sheet or a lab file."""

import json
from pathlib import Path

from provercal_host.commands import DONE, Options, Subcommands
from provercal_host.errors import Refusal
from provercal_host.files import write_whole


def add_to(subcommands: Subcommands) -> None:
    summary = "print the JSON Schema of a sheet or a lab file, for an editor"
    schema = subcommands.add("schema", _schema, summary, "lab -o lab.schema.json")
    schema.add_argument(
        "file_kind", nargs="?", choices=("sheet", "lab"), default="sheet", help="default: sheet"
    )
    schema.add_argument("-o", "--output", type=Path, metavar="FILE", help="write it to this file")


def _schema(options: Options) -> int:
    from provercal_host.schema.json_schema import lab_file_schema, sheet_schema

    schema = lab_file_schema() if options.file_kind == "lab" else sheet_schema()
    text = json.dumps(schema, indent=2) + "\n"
    if options.output is None:
        print(text, end="")
        return DONE
    # This name keeps a slip of the hand from replacing a sheet or a lab file.
    if options.output.exists() and not options.output.name.lower().endswith("schema.json"):
        raise Refusal(f"{options.output}: exists. Only a file named *schema.json is replaced")
    write_whole(options.output, text.encode())
    print(f"Wrote {options.output}")
    return DONE
