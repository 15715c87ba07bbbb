"""The second stage: from text to cells, and from cells to numbers."""
