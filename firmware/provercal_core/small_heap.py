"""Keeps room in MicroPython's heap for the two large pieces that a calculation needs.

MicroPython never moves an object, so compiling the core and reading a sheet leave a small heap in
fragments. A large piece is then refused although enough bytes are free. CPython needs none of this.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    T = TypeVar("T")
    U = TypeVar("U")

# For the table of names, which grows by 7 kB in one piece while the first sheet loads the schema.
_for_names = [bytearray(8192)]


def in_two_steps(load_and_read: "Callable[[], T]", make_budgets: "Callable[[T], U]") -> "U":
    """Call the first function, and the second on what it returns. The first may be repeated."""
    for_budgets = bytearray(3072)
    try:
        first = load_and_read()
    except MemoryError:
        if not _for_names:
            raise
        _for_names.clear()
        first = load_and_read()
    _for_names.clear()
    del for_budgets
    return make_budgets(first)
