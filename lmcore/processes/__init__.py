"""Simulated series whose memory is known."""

from lmcore.processes.overlays import OVERLAYS
from lmcore.processes.recipe import Recipe
from lmcore.processes.registry import PROCESSES
from lmcore.processes.simulation import simulate, simulate_pair

__all__ = ["OVERLAYS", "PROCESSES", "Recipe", "simulate", "simulate_pair"]
