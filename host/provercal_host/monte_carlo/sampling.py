"""Runs a model on arrays of drawn errors."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from provercal_core.legacy.budget import NORMAL, RECTANGULAR, TRIANGULAR, Errors
from provercal_core.legacy.volumes import Volume

Array = NDArray[np.float64]

CHUNK = 8192  # a model's intermediate arrays then stay in the processor's cache


class Draws(Errors):
    """The errors of `size` trials. Each array is new, because a model may add to it in place."""

    def __init__(self, generator: np.random.Generator, size: int) -> None:
        self._generator = generator
        self._size = size
        self._shared: dict[str, Array] = {}
        self._widenings: dict[str, Array] = {}

    def common(
        self, name: str, u: float, unit: str, distribution: str, dof: float | None = None
    ) -> Any:
        # Kept unscaled: the standards of one group share an error but not its size.
        if name not in self._shared:
            self._shared[name] = self.independent(name, 1.0, unit, distribution, dof)
        return u * self._shared[name]

    def independent(
        self, name: str, u: float, unit: str, distribution: str, dof: float | None = None
    ) -> Any:
        generator, size = self._generator, self._size
        if dof is not None:
            return u * generator.standard_normal(size) * self._widening(name, dof)
        if distribution == NORMAL:
            return u * generator.standard_normal(size)
        if distribution == RECTANGULAR:
            return u * math.sqrt(12) * (generator.random(size) - 0.5)
        if distribution == TRIANGULAR:
            return u * math.sqrt(6) * (generator.random(size) - generator.random(size))
        raise ValueError(f"{name}: cannot draw from a {distribution} distribution")

    def _widening(self, name: str, dof: float) -> Array:
        """Makes a normal a t (JCGM 101 6.4.9). Errors of one name share one estimate of u."""
        if name not in self._widenings:
            self._widenings[name] = np.sqrt(dof / self._generator.chisquare(dof, self._size))
        return self._widenings[name]


def sample(volume: Volume, trials: int, seed: int) -> Array:
    """The volume in each trial, sorted."""
    generator = np.random.Generator(np.random.SFC64(seed))
    values = np.empty(trials)
    for start in range(0, trials, CHUNK):
        chunk = values[start : start + CHUNK]
        chunk[:] = np.asarray(volume.with_errors(Draws(generator, len(chunk))))
    values.sort()
    return values
