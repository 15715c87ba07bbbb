"""Run the contest: prepare the series, and weigh every pairing of a level with a family of spectra."""

from dataclasses import dataclass

import numpy as np

from lmcore.core.numeric import Array
from lmcore.verdict.bands import Bands, cosine_transform
from lmcore.core.cycles import Wave, outside_waves, remove_waves
from lmcore.verdict.evidence import band_weights, family_evidence, log_likelihoods, spectra
from lmcore.verdict.levels import Level, shifting_levels, trends
from lmcore.verdict.tails import needs_ranks, normal_scores, standardise, turbulence


def prepare(values):
    standard = standardise(values)
    rest, waves = remove_waves(standard)
    rest = standardise(rest)
    ranked = needs_ranks(rest)
    if ranked:
        rest, more = remove_waves(standardise(normal_scores(rest if waves else standard)))
        rest, waves = standardise(rest), waves + more
    return rest, waves, ranked


def weigh(values):
    standard, waves, ranked = prepare(values)
    n = len(standard)
    bands, kept, uneven = Bands(n), outside_waves(waves, n), turbulence(standard)
    coefficients = cosine_transform(standard)
    weights = band_weights(bands.total(kept), uneven)
    levels = [Level(np.zeros(n), 0.0), *trends(standard, coefficients), *shifting_levels(standard, uneven)]
    evidence = []
    for k, level in enumerate(levels):
        table = spectra(n, 4 if k else 1)
        power = bands.power(cosine_transform(standard - level.path), kept)
        own = weights * (np.arange(len(weights)) >= level.degree)
        spread = 0.3 * n
        trend = -weights[: level.degree] @ (np.log(spread) + coefficients[: level.degree] ** 2 / spread) / 2
        evidence.append(
            family_evidence(table, log_likelihoods(table, power, own, bands.ranges)) + trend + level.log_prior
        )
    return np.array(evidence), levels, waves, ranked, uneven, bands, bands.power(coefficients, kept)
