"""A name means one thing in the whole package."""

import re
from collections import Counter
from pathlib import Path

import weigel_graphic

MODULES = sorted(Path(weigel_graphic.__file__).parent.rglob("*.py"))


def repeated(names):
    assert names
    return [name for name, count in Counter(names).items() if count > 1]


def test_no_two_public_classes_have_one_name():
    sources = "\n".join(path.read_text("utf-8") for path in MODULES)
    assert repeated(re.findall(r"^class ([A-Z]\w*)", sources, re.MULTILINE)) == []
