"""The first stage: from a file to its bytes, text or sheets."""
