"""Reading a list, adjusting it, and following the options that its messages suggest."""

import re
import shlex

from survey.made_networks import adjusted

from weigel_graphic.readers import read_text
from weigel_graphic.readers.lists.options import ListOptions


def read(text, **options):
    return read_text(text, "list.csv", options=ListOptions(**options))


def heights(text, **options):
    return {name: round(point.z, 4) for name, point in adjusted(read(text, **options)).points.items()}


def suggested(message, option="--columns"):
    """Each time that the message gives this option, as the words to type."""
    return [shlex.split(each) for each in re.findall(rf'{option} (?:"[^"]*"|\S+)', message)]
