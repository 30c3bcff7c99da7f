"""A whole adjustment on one page, as Weigel's own drawing had it."""
