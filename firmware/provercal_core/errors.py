"""The one way in which the core refuses its input."""


class SheetError(ValueError):
    """A sheet cannot be computed. `place` says where in it, and `cause` says why.

    `cause` may end in a hint on how to write the value in TOML. `cause_without_hint` suits
    someone who filled in a form.
    """

    unknown: "tuple[str, list[str]] | None" = None  # a key that was refused, and those allowed

    def __init__(self, place: str, cause: str, toml_hint: str = "") -> None:
        self.place = place
        self.cause_without_hint = cause
        self.cause = cause + "; " + toml_hint if toml_hint else cause
        super().__init__(place + ": " + self.cause if place else self.cause)


def quoted(value: object) -> str:
    """A user's value for a message: one line, cut short."""
    try:
        whole = str(value)
    except (RuntimeError, ValueError):  # nested too deeply, or too many digits
        whole = "..."
    text = "".join(c if c >= " " else " " for c in whole[:61])
    return '"' + (text if len(text) <= 60 else text[:57] + "...") + '"'
