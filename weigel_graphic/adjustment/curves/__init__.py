"""Fits whose model is not linear in its unknowns."""
