"""Text as people type it: any space, any minus sign, any letter case."""

_MINUS_SIGNS = "−‐‑‒–—―﹣－⁻"


def is_space(character: str) -> bool:
    return character in " \t\r\n\xa0\u202f\u205f\u3000\ufeff" or "\u2000" <= character <= "\u200b"


def plain(text: str) -> str:
    """The text with ordinary spaces and minus signs, and no space at its ends."""
    if len(text.encode()) == len(text):
        return text.replace("\t", " ").strip()
    return "".join("-" if c in _MINUS_SIGNS else " " if is_space(c) else c for c in text).strip()


def folded(name: str) -> str:
    """A name in the form in which names are matched: `s‑50 ` finds `S-50`."""
    return plain(name).lower()


def folded_choice(text: str) -> str:
    """A choice in the form in which choices are matched: `Weigh tank` is `weigh-tank`."""
    return folded(text).replace(" ", "-").replace("_", "-")
