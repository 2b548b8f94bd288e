"""Keeps room in MicroPython's heap for the two large pieces that a calculation needs.

MicroPython never moves an object, so compiling the core and reading a sheet leave a small heap in
fragments. A large piece is then refused although enough bytes are free. CPython needs none of this.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    T = TypeVar("T")

# For the table of names, which grows by 7 kB in one piece while the first sheet loads the schema.
_for_names = [bytearray(8192)]


def with_room_kept(load_and_read: "Callable[[], T]") -> "T":
    """Call the function, again if need be, and leave one stretch of the heap free for a budget."""
    for_budgets = bytearray(2560)
    try:
        done = load_and_read()
    except MemoryError:
        if not _for_names:
            raise
        _for_names.clear()
        done = load_and_read()
    _for_names.clear()
    del for_budgets
    return done
