"""Two to eight series compared, in words."""
