"""Findings in; text, CSV, JSON, LaTeX and HTML out."""
