"""The verdict's error rates on simulated and real series, and the fitting of its weights."""
