"""The Python interface, a name to its problem, and a suffix to its writer."""
