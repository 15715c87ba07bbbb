"""Everything that a user can set for an analysis."""

from dataclasses import dataclass

from lmcore.core.errors import InputError, number_between, one_of, whole_number
from lmcore.core.numeric import floor
from lmcore.methods.detection.long_run_variance import WINDOW_POWERS
from lmcore.methods.detection.resampling import BOOTSTRAPS, MAX_DRAWS
from lmcore.methods.estimation.log_periodogram import MIN_FREQUENCIES, STANDARD_ERRORS
from lmcore.methods.estimation.variance_scale import MIN_SCALE, max_scale
from lmcore.methods.spurious.skip_sampling import EXPONENT_RANGE, max_skip
from lmcore.methods.spurious.skip_statistic import SkipDesign

MIN_DRAWS = 19  # With fewer, no bootstrap p-value can be as small as 5%.
# Local Whittle's theory needs m to grow more slowly than n^0.8 (Robinson 1995); beyond it bias outgrows the interval.
WIDEST_EXPONENT = 0.8
FEWEST_FREQUENCIES = 10  # With fewer, the interval for d is wider than the whole stationary range of long memory.
FEWEST_SKIPPED = 6  # Frequencies left after skipping. With fewer, the skip-sampling test warns of itself.


@dataclass(frozen=True)
class Settings:
    """The settings of an analysis. None means each method's own rule.

    Attributes:
        q: Lags in the long-run variance of the partial-sum tests, KPSS and Phillips-Perron.
        m: Frequencies used by the periodogram methods and Qu's test.
        skip: The skip period N.
        draws: Bootstrap draws; 0 gives asymptotic p-values only.
        seed: The seed of the bootstraps.
        level: The p-value at or below which a test rejects.
        exponent: The bandwidth exponent of the skip-sampling test.
        bootstrap: How the skip-sampling test resamples: stationary, sieve or iid.
        window: The lag window, quadratic or bartlett, of the partial-sum tests whose names do not fix it.
        trim: The lowest frequencies that the trimmed GPH leaves out.
        scale: The block length of the variance-scale methods.
        stderr: Standard errors of the periodogram tests: finite, or the paper's asymptotic ones.
    """

    q: int | None = None
    m: int | None = None
    skip: int = 8
    draws: int = 0
    seed: int = 0
    level: float = 0.05
    exponent: float = 0.7
    bootstrap: str = "stationary"
    window: str = "quadratic"
    trim: int = 1
    scale: int | None = None
    stderr: str = "finite"

    def checked(self, n: int) -> "Settings":
        """Return these settings as plain numbers, or refuse one that a series of n values cannot take."""
        one_of("bootstrap", self.bootstrap, BOOTSTRAPS)
        one_of("window", self.window, WINDOW_POWERS)
        one_of("stderr", self.stderr, STANDARD_ERRORS)
        values = dict(vars(self))
        values["exponent"] = number_between("exponent", self.exponent, *EXPONENT_RANGE)
        values["level"] = number_between("level", self.level, 0.001, 0.2)
        values["draws"] = whole_number("draws", self.draws, 0, MAX_DRAWS)
        values["seed"] = whole_number("seed", self.seed, 0)
        for name, (low, high) in valid_ranges(n, self.exponent).items():
            # A default stands even where the series is too short for it: that method's row then says so.
            if values[name] != getattr(Settings, name):
                values[name] = whole_number(name, values[name], low, high)
        fewest = max(MIN_DRAWS, round(1 / self.level) - 1)
        if 0 < values["draws"] < fewest:
            raise InputError(
                f"draws must be 0 or at least {fewest}, not {self.draws}: fewer never reject at {self.level:g}."
            )
        return Settings(**values)


def valid_ranges(n: int, exponent: float) -> dict[str, tuple[int, int]]:
    """The lowest and highest value of each setting that depends on the length of the series."""
    frequencies = (n - 1) // 2
    return {
        "q": (0, n - 2),
        "m": (MIN_FREQUENCIES, frequencies),
        "skip": (2, max(max_skip(n, exponent), 2)),
        "trim": (0, frequencies - 3),
        "scale": (MIN_SCALE, max_scale(n)),
    }


def most_frequencies(n: int) -> int:
    """The largest m that an estimate of d can be trusted with."""
    return floor(n**WIDEST_EXPONENT)


def automatic_skip(n: int, exponent: float) -> int:
    """The usual skip period, or for a short series the largest that leaves enough frequencies."""
    periods = range(min(Settings.skip, max_skip(n, exponent)), 2, -1)
    return next((skip for skip in periods if _left_after_skipping(n, skip, exponent) >= FEWEST_SKIPPED), 2)


def cautions(settings: Settings, n: int) -> dict[str, str]:
    """For each of m, q and skip that makes an estimate untrustworthy on n values, a sentence that says so."""
    m, q, found = settings.m, settings.q, {}
    if m is not None and m > most_frequencies(n):
        found["m"] = f"With m above {most_frequencies(n):,}, fast waves bias d by more than its interval admits."
    elif m is not None and m < FEWEST_FREQUENCIES:
        found["m"] = f"With only m = {m} frequencies, d is little more than a guess."
    # As q grows, the long-run variance absorbs long memory too. The limit is judgement.
    if q is not None and q > max(n // 10, 2 * floor(n**0.5)):
        found["q"] = f"With q = {q:,} of {n:,} values, the tests explain real long memory away."
    elif q == 0:
        found["q"] = "With q = 0, any short-run correlation passes for long memory."
    if settings.skip > 2 and _left_after_skipping(n, settings.skip, settings.exponent) < FEWEST_SKIPPED:
        found["skip"] = f"N = {settings.skip} leaves too few values to trust the skip-sampling test."
    return found


def _left_after_skipping(n: int, skip: int, exponent: float) -> int:
    return SkipDesign(n, skip, exponent).skip_m
