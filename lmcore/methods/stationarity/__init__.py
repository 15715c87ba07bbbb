"""Is the series stationary at all?"""
