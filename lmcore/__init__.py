"""Does this time series have long memory, how much, and is it real?"""
