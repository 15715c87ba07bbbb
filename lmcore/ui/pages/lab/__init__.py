"""The Lab: simulate a series, run a Monte Carlo study, or rerun a paper's tables."""
