"""Each page's own body."""
