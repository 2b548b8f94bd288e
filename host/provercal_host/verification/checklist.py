"""The lines that a verification prints."""

from dataclasses import dataclass, field


@dataclass
class Checklist:
    """What was confirmed, what is worth knowing, and what is wrong."""

    confirmed: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # worth knowing, but no problem
    problems: list[str] = field(default_factory=list)

    def lines(self) -> list[str]:
        marked = (("good", self.confirmed), ("note", self.notes), ("PROBLEM", self.problems))
        return [f"  {mark:<8} {text}" for mark, texts in marked for text in texts]
