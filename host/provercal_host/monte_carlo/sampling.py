"""Runs a measurement model on arrays of random errors."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from provercal_core.models.mean_volume import MeanVolume
from provercal_core.uncertainty.budget import NORMAL, RECTANGULAR, TRIANGULAR, Errors

Array = NDArray[np.float64]

CHUNK = 8192  # trials at a time, so that a model's arrays stay in the processor's cache


class RandomErrors(Errors):
    """Draws the errors of `size` trials. Each array is new, as a model may change it in place."""

    def __init__(self, generator: np.random.Generator, size: int) -> None:
        self._generator = generator
        self._size = size
        self._shared: dict[str, Array] = {}
        self._t_factors: dict[str, Array] = {}

    def common(
        self, name: str, u: float, unit: str, distribution: str, dof: float | None = None
    ) -> Any:
        # The error is kept unscaled: the standards of one group share it, but not its size.
        if name not in self._shared:
            self._shared[name] = self.independent(name, 1.0, unit, distribution, dof)
        return u * self._shared[name]

    def independent(
        self, name: str, u: float, unit: str, distribution: str, dof: float | None = None
    ) -> Any:
        generator, size = self._generator, self._size
        if dof is not None:
            return u * generator.standard_normal(size) * self._t_factor(name, dof)
        if distribution == NORMAL:
            return u * generator.standard_normal(size)
        if distribution == RECTANGULAR:
            return u * math.sqrt(12) * (generator.random(size) - 0.5)
        if distribution == TRIANGULAR:
            return u * math.sqrt(6) * (generator.random(size) - generator.random(size))
        raise ValueError(f"{name}: cannot draw from a {distribution} distribution")

    def _t_factor(self, name: str, dof: float) -> Array:
        """Return the factor that turns a normal error into Student's t (JCGM 101 6.4.9).

        Errors of one name share it, because they share one estimate of u.
        """
        if name not in self._t_factors:
            self._t_factors[name] = np.sqrt(dof / self._generator.chisquare(dof, self._size))
        return self._t_factors[name]


def sample(volume: MeanVolume, trials: int, seed: int) -> Array:
    """Return the volume in each trial, sorted."""
    generator = np.random.Generator(np.random.SFC64(seed))
    values = np.empty(trials)
    for start in range(0, trials, CHUNK):
        chunk = values[start : start + CHUNK]
        chunk[:] = np.asarray(volume.with_errors(RandomErrors(generator, len(chunk))))
    values.sort()
    return values
