"""Processes that are not Gaussian: volatility models, and the impostors of Davidson and Rambaccussing (2015)."""

import math

import numpy as np
import scipy
from numpy.random import Generator

from lmcore.core.errors import InputError
from lmcore.core.numeric import Array
from lmcore.processes.gaussian import Size, arfima

_BURN_IN = 200  # A persistence of 0.95 keeps 4e-5 of the start after so many steps.
_GARCH_BURN_IN = 1000  # The same for GARCH's usual 0.99.


def student(rng: Generator, shape: Size, degrees: float) -> Array:
    # Through the quantile function, so that the same shocks serve any degrees of freedom.
    shocks = rng.standard_normal(shape)
    return -np.sign(shocks) * scipy.special.stdtrit(degrees, scipy.special.ndtr(-np.abs(shocks)))


def squared_arfima(rng: Generator, shape: Size, d: float) -> Array:
    return arfima(rng, shape, d) ** 2


def garch(rng: Generator, shape: Size, alpha: float, beta: float, absolute: int) -> Array:
    """GARCH(1, 1) of Bollerslev (1986), with variance 1."""
    check_garch(alpha, beta)
    shocks = rng.standard_normal(_longer(shape, _GARCH_BURN_IN))
    floor = np.full_like(shocks, 1 - alpha - beta)
    floor[..., 0] = 1
    variance = _recur(alpha * np.roll(shocks, 1, axis=-1) ** 2 + beta, floor)
    returns = (np.sqrt(variance) * shocks)[..., _GARCH_BURN_IN:]
    return np.abs(returns) if absolute else returns


def check_garch(alpha: float, beta: float) -> None:
    if alpha + beta > 1 - 1e-9:
        raise InputError(
            f"alpha + beta must be below 1 for the variance to be finite, not {alpha + beta:g}. Lower one of them."
        )


def stochastic_volatility(rng: Generator, shape: Size, d: float, scale: float, absolute: int) -> Array:
    """Long-memory stochastic volatility (Breidt, Crato and de Lima 1998)."""
    returns = np.exp(scale * arfima(rng, shape, d)) * rng.standard_normal(shape)
    return np.abs(returns) if absolute else returns


def bilinear(rng: Generator, shape: Size, persistence: float, feedback: float) -> Array:
    shocks = rng.standard_normal(_longer(shape, _BURN_IN))
    recent = np.roll(shocks, 1, axis=-1) + np.roll(shocks, 2, axis=-1)
    return _recur(persistence + feedback * recent, shocks)[..., _BURN_IN:]


def estar(rng: Generator, shape: Size, pull: float, gamma: float) -> Array:
    """Exponential smooth-transition AR. The paper prints gamma^2 in the exponent, but its tables need gamma."""
    values = np.moveaxis(rng.standard_normal(_longer(shape, _BURN_IN)), -1, 0).copy()
    expm1 = np.expm1 if values.ndim > 1 else math.expm1
    for t in range(1, len(values)):
        last = values[t - 1]
        values[t] += last * (1 + pull * expm1(-gamma * last * last))
    return np.moveaxis(values[_BURN_IN:], 0, -1)


def markov_mean(rng: Generator, shape: Size, switch: float, level: float) -> Array:
    return level * (2 * _two_states(rng, shape, switch, switch) - 1) + rng.standard_normal(shape)


def markov_ar(rng: Generator, shape: Size, persistence: float, leave_walk: float, enter_walk: float) -> Array:
    shape = _longer(shape, _BURN_IN)
    walking = _two_states(rng, shape, leave_walk, enter_walk)
    return _recur(persistence + (1 - persistence) * walking, rng.standard_normal(shape))[..., _BURN_IN:]


def _longer(shape: Size, burn_in: int) -> Size:
    return (*shape[:-1], shape[-1] + burn_in)


def _two_states(rng: Generator, shape: Size, leave: float, enter: float) -> Array:
    """A stationary Markov chain that leaves state 1, and enters it, with these probabilities."""
    chance = rng.random(shape)
    if_in, if_out = 1.0 * (chance >= leave), 1.0 * (chance < enter)
    slope = if_in - if_out
    if_out[..., 0] = chance[..., 0] < enter / (enter + leave)
    return _recur(slope, if_out)


def _recur(slope: Array, shocks: Array) -> Array:
    """y_t = slope_t y_(t-1) + shocks_t from y = 0, solved for the whole stack as one bidiagonal system."""
    from scipy.linalg.lapack import dtbtrs  # Only these processes need scipy.linalg, which is slow to import.

    below = -np.roll(slope, -1, axis=-1)
    below[..., -1] = 0
    bands = np.stack((np.ones(below.size), below.ravel()), axis=-1).T
    return dtbtrs(bands, shocks.ravel(), uplo="L", diag="U")[0].reshape(shocks.shape)
