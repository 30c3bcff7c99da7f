"""Weigel's whole adjustment on one page, as his own drawing had it."""
