"""Formats with a structure of their own, each brought to cells."""
