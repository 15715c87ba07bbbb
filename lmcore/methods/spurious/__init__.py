"""Is the long memory real, or does something imitate it?"""
