"""Does a model fit?"""
