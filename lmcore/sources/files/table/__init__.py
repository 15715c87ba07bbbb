"""The third stage: from cells to a table with one series a column."""
