"""How do fluctuations grow with the scale?"""
