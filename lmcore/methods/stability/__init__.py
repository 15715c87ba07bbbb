"""Does d stay the same across bandwidths and through time?"""
