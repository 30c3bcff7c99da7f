"""A whole class draws: variants of one worksheet, a page to check them by, and their marking."""
