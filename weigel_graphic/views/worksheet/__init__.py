"""Weigel's method for a person with ruler, set square and dividers: sheets to draw on, and a check of the readings."""
