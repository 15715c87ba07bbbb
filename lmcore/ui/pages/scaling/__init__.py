"""The three parts of the Scaling page."""
