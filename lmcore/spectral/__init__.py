"""Spectra of the standard models, and Whittle's objective with its solvers."""
