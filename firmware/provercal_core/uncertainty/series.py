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


def largest_change(timed: "list[tuple[float, float]]", within: float) -> float:
    """The largest difference of two values whose times are at most `within` apart."""
    largest = 0.0
    for sign in (1, -1):
        lows: list[tuple[float, float]] = []  # from `first` on, the window's rising minima
        first = 0
        for time, value in sorted((time, sign * value) for time, value in timed):
            while len(lows) > first and lows[-1][1] >= value:
                lows.pop()
            lows.append((time, value))
            while time - lows[first][0] > within:
                first += 1
            largest = max(largest, value - lows[first][1])
    return largest
