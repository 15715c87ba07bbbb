"""Does long memory help a forecast?"""
