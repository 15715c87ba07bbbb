"""Do several series have the same memory?"""
