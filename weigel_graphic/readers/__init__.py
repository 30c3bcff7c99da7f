"""Files, text and arrays to problems."""

from .assembly.kinds import KINDS
from .dispatch import read_bytes, read_problem, read_text
from .text.numerals import parse_number

__all__ = ["KINDS", "parse_number", "read_bytes", "read_problem", "read_text"]
