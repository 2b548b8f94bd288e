"""The command `office`, and the launcher that starts the office with no console."""

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from provercal_host.commands import DONE, REFUSED, Options, Subcommands
from provercal_host.errors import Refusal, refusals_in
from provercal_host.files import LAB_FILE, is_file

_LAST_PAGE_S = 1.0  # for the browser to fetch the page that says that the office has closed


def add_to(subcommands: Subcommands) -> None:
    office = subcommands.add("office", _office, "open the lab in a browser", "my-lab")
    office.add_argument("folder", type=Path, nargs="?", help="the lab's; default: this one")
    office.add_argument("--port", type=int, default=0, metavar="N", help="default: any free one")
    office.add_argument("--no-browser", action="store_true", help="only print the address")
    office.add_argument(
        "--example",
        action="store_true",
        help="open a simulated lab with a year of history, in a folder of its own",
    )


def _office(options: Options) -> int:
    import webbrowser

    from provercal_host.web import example_lab

    folder = options.folder or (example_lab.example_folder() if options.example else Path())
    if options.example:
        example_lab.write_unless_there(folder, _print_progress)
    _run_office(folder, options.port, (lambda _: None) if options.no_browser else webbrowser.open)
    return DONE


def _print_progress(done: int, total: int, doing: str) -> None:
    print(f"{done * 100 // total:3} %  {doing}", flush=True)


def _run_office(folder: Path, port: int, show: Callable[[str], object]) -> None:
    """Serve a lab until the user quits. If an office has it open already, only show that one."""
    import threading
    import time

    from provercal_host.web.server import serving
    from provercal_host.web.user_folder import running_address

    with refusals_in(folder):
        if folder.is_file():
            raise Refusal(f"{folder}: is a file. Name the lab's folder")
        folder.mkdir(parents=True, exist_ok=True)
    if address := running_address(folder):
        print(f"The office is open already, at {address}")
        show(address)
        return
    with serving(port, announces=True) as labs, suppress(KeyboardInterrupt):
        address = labs.open(folder)
        print(f"The office is at {address}\nQuit on its page, or Ctrl+C, stops it.", flush=True)
        # Some browsers do not return until they are closed.
        threading.Thread(target=show, args=(address,), daemon=True).start()
        while not labs.quit_asked.wait(0.5):  # on Windows, Ctrl+C cannot break an endless wait
            pass
        time.sleep(_LAST_PAGE_S)


def launch(arguments: Sequence[str] | None = None) -> int:
    """Run `provercal-office [FOLDER]`. It may have no console, so a failure opens as a page."""
    import webbrowser

    from provercal_host import console
    from provercal_host.web.error_log import log_error
    from provercal_host.web.user_folder import user_folder

    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # as under pythonw
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    console.prepare_streams()
    try:
        folder = _folder_to_launch(sys.argv[1:] if arguments is None else arguments)
        _run_office(folder, 0, webbrowser.open)
    except Refusal as refusal:
        webbrowser.open(_failure_page(str(refusal)).as_uri())
    except Exception as error:
        webbrowser.open(_failure_page(log_error(user_folder(), "starting", error)).as_uri())
    else:
        return DONE
    return REFUSED


def _folder_to_launch(arguments: Sequence[str]) -> Path:
    """A shortcut may start in any folder, so the current one counts only if it holds a lab."""
    from provercal_host.web.user_folder import usual_lab_folder

    if len(arguments) > 1 or any(each.startswith("-") for each in arguments):
        raise Refusal("provercal-office takes only a lab's folder. Put its name in double quotes.")
    if arguments:
        named = Path(arguments[0])
        return named.parent if named.name == LAB_FILE.name else named  # dropped on the shortcut
    return Path() if is_file(LAB_FILE) else usual_lab_folder()


def _failure_page(reason: str) -> Path:
    """Write a page that says why the office did not start. It needs no server."""
    import html
    import tempfile

    print(f"provercal-office: {reason}", file=sys.stderr)
    with tempfile.NamedTemporaryFile(
        "w", encoding="utf-8", errors="replace", prefix="provercal-", suffix=".html", delete=False
    ) as page:
        page.write(
            '<!doctype html><html lang="en"><meta charset="utf-8"><title>provercal</title>'
            '<body style="font: 16px/1.5 system-ui; max-width: 40em; margin: 4em auto">'
            f"<h1>provercal could not start</h1><p>{html.escape(reason)}</p>"
        )
    return Path(page.name)
