"""Fitting, ranking and forecasting with ARMA, ARFIMA and fractional Gaussian noise."""

from lmcore.models.fitting import fit, rank_models
from lmcore.models.model import Model

__all__ = ["Model", "fit", "rank_models"]
