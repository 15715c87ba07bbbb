"""The last stage: from a column to a series."""
