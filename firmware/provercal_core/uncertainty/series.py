"""Statistics of a short series of numbers."""

import math


def mean(values: "list[float]") -> float:
    return sum(values) / len(values)


def spread(values: "list[float]") -> float:
    """The range: largest less smallest."""
    return max(values) - min(values)


def standard_deviation(values: "list[float]") -> float:
    """With n − 1, and not divided by √n."""
    centre = mean(values)
    return math.sqrt(sum((value - centre) ** 2 for value in values) / (len(values) - 1))
