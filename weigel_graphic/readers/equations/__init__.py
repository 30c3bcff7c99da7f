"""Typed equations, in a text file or a problem file."""
