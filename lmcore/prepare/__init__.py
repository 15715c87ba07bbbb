"""Check a series, and get it ready to be judged."""
