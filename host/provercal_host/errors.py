"""The error by which a command refuses its input."""

from collections.abc import Iterator
from contextlib import contextmanager

from provercal_core import SheetError


class Refusal(Exception):
    """A command cannot go on. The message is for the user, and names the place and the cause."""


def refusal_of(place: object, mistakes: list[str], most: int) -> Refusal:
    """Make one refusal of a file's mistakes. The search for them stopped at `most`."""
    if len(mistakes) == 1:
        return Refusal(f"{place}: {mistakes[0]}")
    count = f"{'at least ' * (len(mistakes) >= most)}{len(mistakes)}"
    return Refusal("\n  ".join([f"{place}: has {count} mistakes:", *mistakes]))


@contextmanager
def refusals_in(place: object) -> Iterator[None]:
    """Turn a SheetError or an OSError into a refusal that names `place`, such as a file."""
    try:
        yield
    except SheetError as error:
        raise Refusal(f"{place}: {error}") from error
    except OSError as error:
        raise Refusal(f"{place}: {error.strerror or error}") from error
