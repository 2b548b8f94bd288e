"""The one way in which the core refuses its input."""


class SheetError(ValueError):
    """A sheet cannot be computed. `place` says where in it, and `cause` says why."""

    unknown: "tuple[str, list[str]] | None" = None  # a key that was refused, and those allowed

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(place + ": " + cause if place else cause)
        self.place = place
        self.cause = cause


def quoted(value: object) -> str:
    """A user's value for a message: one line, cut short."""
    text = "".join(c if c >= " " else " " for c in str(value)[:61])
    return '"' + (text if len(text) <= 60 else text[:57] + "...") + '"'
