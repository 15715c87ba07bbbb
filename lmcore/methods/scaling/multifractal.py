"""Multifractal DFA, with the surrogate test without which its width means nothing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError, require_length, whole_number
from lmcore.core.notes import Note
from lmcore.core.numeric import Array, Progress, Value, column, random_generator
from lmcore.core.provenance import PRICE_NOTE, looks_like_prices
from lmcore.core.result import rejects
from lmcore.core.sample import Sample, SeriesLike, as_single
from lmcore.core.summary import same, summary_html
from lmcore.core.wording import format_number, format_position, format_pvalue
from lmcore.methods.scaling.dfa import MAX_ORDER, block_residuals, polynomials
from lmcore.methods.scaling.scales import checked_scales, geometric_scales, log_slope, scale_notes
from lmcore.methods.scaling.surrogates import MAX_DRAWS, central_range, match_spectrum, shuffles

MIN_LENGTH = 1_000  # The default scales then span about three doublings.
DRAWS = 99
MIN_DRAWS = 19  # Fewer can never reject at 5%.
MOMENTS = np.arange(-4.0, 5)
_PERSISTENT = 0.65  # Halfway from noise, where the test keeps its level, to H = 0.8, where fat tails break it.
_FLAT = 1e-12  # A block with less than this share of its scale's mean variance would decide the negative moments alone.


@dataclass(frozen=True, eq=False, repr=False)
class Multifractal:
    """The width of the singularity spectrum, and whether it exceeds that of the surrogates.

    Attributes:
        width: alpha at moment -4 less alpha at moment 4. It can be negative.
        pvalue: The share of the surrogates, with the series itself counted among them, that are at least as wide.
        spectrum: By moment q: `h`, `alpha` and `f`, each with the surrogates' central 95% as `_low` and `_high`.
        surrogate_h: Each surrogate's h, one a row.
        settings: The scales, order, draws and seed.
        notes: Sentences that qualify the result.
    """

    width: float
    pvalue: float
    spectrum: pd.DataFrame
    surrogate_h: Array
    settings: dict[str, object]
    notes: tuple[str, ...]

    @property
    def surrogate_widths(self) -> Array:
        return _width(singularity_spectrum(self.surrogate_h)["alpha"])

    @property
    def conclusion(self) -> str:
        """The test's result at the 5% level, as a sentence that follows `figures`."""
        if rejects(self.pvalue):
            return "That is more than fat tails and correlation explain; volatility clustering can do this."
        return "Fat tails and correlation can explain that, though the test does not rule multifractality out."

    @property
    def figures(self) -> str:
        """The width, which is never given without the surrogates' and the p-value."""
        low, high = map(format_number, central_range(self.surrogate_widths))
        return (
            f"Width {format_number(self.width)}, against {low} to {high} in {len(self.surrogate_widths):,} "
            f"surrogates (p-value {format_pvalue(self.pvalue)})."
        )

    def __eq__(self, other: object) -> bool:
        return same(self, other)

    def __repr__(self) -> str:
        return "\n".join(("Multifractal DFA", self.figures, self.conclusion, *self.notes))

    def _repr_html_(self) -> str:
        return summary_html("Multifractal DFA", {"Test": self.figures, "Reading": self.conclusion}, self.notes)


def multifractal(
    x: SeriesLike,
    draws: int = DRAWS,
    seed: int = 0,
    *,
    scales: Sequence[int] | None = None,
    order: int = 2,
    progress: Progress | None = None,
) -> Multifractal:
    """Test whether large and small fluctuations scale differently, by multifractal DFA (Kantelhardt et al. 2002).

    Fat tails alone give a wide spectrum, so the width is ranked among those of surrogates with the same values and
    periodogram (Schreiber and Schmitz 1996). Volatility clustering is enough to reject. Give returns, not prices.

    Args:
        x: One series of at least 1,000 values, with no constant stretch.
        draws: The number of surrogates, at least 19.
        seed: The seed of the surrogates.
        scales: The block lengths, by default 12 spaced geometrically from 16 to n / 8.
        order: The degree of the polynomial removed from each block.
        progress: Called with the fraction of the surrogates that is done.

    Example:
        >>> result = lmcore.multifractal(lmcore.transform(lmcore.example("sp500"), "returns"), draws=19)
        >>> round(result.width, 2), result.pvalue
        (0.32, 0.05)
    """
    sample = as_single(x)
    require_length(sample.n, MIN_LENGTH, "Multifractal DFA")
    draws, seed = whole_number("draws", draws, MIN_DRAWS, MAX_DRAWS), whole_number("seed", seed, 0)
    order = whole_number("order", order, 1, MAX_ORDER)
    lengths = default_scales(sample.n) if scales is None else checked_scales(scales, order + 3, sample.n)
    h = generalised_hurst(sample, lengths, order)
    values = sample.centred / np.sqrt(sample.variance)
    stacks = shuffles(values, draws, random_generator(seed), progress or (lambda _: None))
    others = np.concatenate([generalised_hurst(Sample(match_spectrum(s, values)), lengths, order) for s in stacks])

    curves, surrogates = singularity_spectrum(h), singularity_spectrum(others)
    spectrum: dict[str, Value] = {}
    for name, curve in curves.items():
        low, high = central_range(surrogates[name])
        spectrum |= {name: curve, f"{name}_low": low, f"{name}_high": high}
    width, widths = float(_width(curves["alpha"])), _width(surrogates["alpha"])
    # A surrogate can be the series itself, reversed or shifted, and rounding must not break that tie.
    pvalue = (1 + int(np.count_nonzero(widths >= width - 1e-9))) / (draws + 1)
    return Multifractal(
        width,
        pvalue,
        pd.DataFrame(spectrum, pd.Index(MOMENTS.astype(int), name="moment")),
        others,
        {"scales": lengths, "order": order, "draws": draws, "seed": seed},
        (
            *sample.notes,
            *_notes(sample, width, pvalue, h[MOMENTS == 2].item()),
            *(() if scales is None else scale_notes(lengths, sample.n, order)),
        ),
    )


def default_scales(n: int) -> list[int]:
    return geometric_scales(n, 16, 12)


def generalised_hurst(sample: Sample, scales: Sequence[int], order: int = 2) -> Array:
    """h(q) at each of `MOMENTS`. A flat block is refused in one series, and raised to the limit in a stack."""
    variances = np.concatenate([_block_variances(sample.partial_sums, length, order) for length in scales], axis=-1)
    counts = sample.n // np.array(scales) * 2
    firsts = counts.cumsum() - counts

    def mean_by_scale(values: Array) -> Array:
        return np.add.reduceat(values, firsts, axis=-1) / counts

    typical = np.maximum(mean_by_scale(variances), _FLAT * column(sample.variance))
    shares = variances / typical.repeat(counts, axis=-1)
    if not sample.is_stack and shares.min() < _FLAT:
        block = int((shares < _FLAT).argmax())
        place = int(firsts.searchsorted(block, "right")) - 1
        raise InputError(_flat_stretch(sample, scales[place], block - firsts[place]))
    logs = np.log(np.maximum(shares, _FLAT)) / 2
    # mean(v^q)^(1/q) at each moment, and at q = 0 its limit, the geometric mean.
    means = [mean_by_scale(np.exp(q * logs)) ** (1 / q) if q else np.exp(mean_by_scale(logs)) for q in MOMENTS]
    return log_slope(scales, np.stack(means, axis=-2) * np.sqrt(typical)[..., None, :])


def singularity_spectrum(h: Array) -> dict[str, Array]:
    """h with the Legendre transform of tau = q h - 1: the strengths `alpha` and their dimensions `f`."""
    tau = MOMENTS * h - 1
    alpha = np.gradient(tau, MOMENTS, axis=-1)
    return {"h": h, "alpha": alpha, "f": MOMENTS * alpha - tau}


def _width(alpha: Array) -> Value:
    return alpha[..., 0] - alpha[..., -1]


def _block_variances(path: Array, length: int, order: int) -> Array:
    """The mean squared residual of each block, cut from the start and then again from the end."""
    basis = polynomials(length, order)
    residuals = (block_residuals(path[..., start:], basis) for start in (0, path.shape[-1] % length))
    return np.concatenate([np.vecdot(part, part) for part in residuals], axis=-1) / length


def _flat_stretch(sample: Sample, length: int, block: int) -> str:
    """Name the whole straight stretch around a flat block, whose first value only sets the level of its path."""
    from_the_end, place = divmod(block, sample.n // length)
    start = place * length + from_the_end * (sample.n % length)
    bends = 1 + np.flatnonzero(np.diff(sample.values, 2) ** 2 > _FLAT * sample.variance)
    ends = bends[bends <= start + 1].max(initial=0), bends[bends >= start + length - 1].min(initial=sample.n - 1)
    first, last = (format_position(sample.index, int(end)) for end in ends)
    return (
        f"The series is constant, or as good as a straight line, from {first} to {last}. Such a stretch makes the "
        "negative moments explode and fakes a wide spectrum. Choose a part of the series that avoids it."
    )


def _notes(sample: Sample, width: float, pvalue: float, hurst: float) -> list[Note]:
    notes = []
    if width < 0:
        text = "A negative width means that h rises with the moment, which no multifractal does."
        notes.append(Note(text, "negative_width"))
    if rejects(pvalue) and hurst > _PERSISTENT:
        text = "The series is persistent. With fat tails too, about one such series in eight is rejected falsely."
        notes.append(Note(text, "oversized"))
    if looks_like_prices(sample.values):
        notes.append(PRICE_NOTE)
    elif sample.values.min() >= 0 and not rejects(pvalue):
        text = (
            "In a series with no negative values, such as volatility, the surrogates can copy a cascade, and the "
            "test then misses it. If there are signed values behind it, such as returns, test those."
        )
        notes.append(Note(text, "positive_series"))
    return notes
