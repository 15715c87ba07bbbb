"""How well is the mean known, is the trend real, and did the level shift, given the series' memory?"""
