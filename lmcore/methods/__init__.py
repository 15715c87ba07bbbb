"""Tests and estimators, one file per family."""
