"""The error rates and speed of the mean, trend, shift, change in d, equal memory and cointegration."""
