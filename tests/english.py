"""Finds English in what should be German."""

import re

# Common in the English sentences, and no word of German.
_WORDS = """the of and is are with from for to by on this these that not its each no at as than be were has have which
only more sheet sheets pass point points unknown unknowns equation equations value values error errors line method"""
_ENGLISH = re.compile(rf"(?<![\w.\[-])(?:{'|'.join(_WORDS.split())})(?![\w=-])", re.IGNORECASE)


def english_in(text):
    return [line for line in text.splitlines() if _ENGLISH.search(line)]
