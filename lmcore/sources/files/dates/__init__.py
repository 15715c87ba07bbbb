"""The fourth stage: the dates of a table's rows."""
