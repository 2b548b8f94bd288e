"""How the host tool stops when it cannot go on."""

from collections.abc import Iterator
from contextlib import contextmanager

from provercal_core import SheetError


class Refusal(Exception):
    """Its message is for the user, and names the place and the cause."""


def refusal_of(place: object, mistakes: list[str], most: int) -> Refusal:
    """One refusal for a file's mistakes, of which the search finds at most `most`."""
    if len(mistakes) == 1:
        return Refusal(f"{place}: {mistakes[0]}")
    count = f"{'at least ' * (len(mistakes) >= most)}{len(mistakes)}"
    return Refusal("\n  ".join([f"{place}: has {count} mistakes:", *mistakes]))


@contextmanager
def refusals_in(place: object) -> Iterator[None]:
    """Name the file in whatever the core or the operating system refuses."""
    try:
        yield
    except SheetError as error:
        raise Refusal(f"{place}: {error}") from error
    except OSError as error:
        raise Refusal(f"{place}: {error.strerror or error}") from error
