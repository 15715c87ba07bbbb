"""So what? The average, the trend and a level shift of one series, in words, and how they sit with the verdict."""
