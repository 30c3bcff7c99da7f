"""Parts a line that holds several equations."""

import re

# From the clearest way of parting two equations to the least clear.
_PARTINGS = (
    r",?\s(?:and|und|et|oraz)\s|∧",
    r"(?<![0-9]),|,(?![0-9])",
    # In x+y=5,2x-y=1 the comma is no decimal one, or there would be two equals signs in one equation.
    r",(?=[0-9.]++\*?[^\W\d]\w*+[-+])",
    r"(?<=\S)\s*\t\s*+(?=[\w(\[]|[-−]\S)",
    r"(?<=[\w)\]])\s{2,}+(?=[\w(\[]|[-−]\S)",
)
_BEFORE_A_LABEL, _AFTER_A_LABEL = r"\s(?=\(\w{1,4}\)\s+\w)", r"(?<=\s\(\w\))\s"
_SURROUNDINGS = " \t,{}⎧⎨⎩⎪⎫⎬⎭"


def equations_in(line: str) -> list[str]:
    """Semicolons always part equations. Commas, 'and' and wide spaces do so only between two equals signs."""
    parts = [piece for part in line.replace("==", "=").split(";") for piece in _parted(part)]
    return list(filter(None, map(_bare, parts)))


def _bare(part: str) -> str:
    """Without a system's brace and a sentence's words."""
    bare = part.strip(_SURROUNDINGS).rstrip(". \t")
    if bare.startswith("|") and "|" not in bare[1:].removesuffix("|") and (bare.endswith("|") or bare[1:2] == " "):
        bare = bare.strip("|")
    return bare.removeprefix("and ").removesuffix(" and").strip(" \t,")


def _parted(text: str) -> list[str]:
    if text.count("=") < 2:
        return [text]
    first, *middles, last = text.split("=")
    partings = (*_PARTINGS, _BEFORE_A_LABEL if first.lstrip().startswith("(") else _AFTER_A_LABEL)
    equations = [first]
    for middle in middles:
        splits = (re.split(parting, middle.strip()) for parting in partings)
        halves = next((pieces for pieces in splits if len(pieces) == 2), None)
        if halves is None:
            return [text]
        equations[-1] += "= " + halves[0]
        equations.append(halves[1] + " ")
    equations[-1] += "=" + last
    return equations
