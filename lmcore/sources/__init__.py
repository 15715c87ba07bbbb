"""Where a series comes from: files, Yahoo, the bundled examples, and transforms of them."""
