"""Commands that are printed for a user to type, quoted for the shell that will read them."""

import os
import re
import shlex
import sys
from collections.abc import Iterable, Mapping


def command(words: Iterable[str]) -> str:
    return " ".join(map(_quoted, words))


def file_word(name: str) -> str:
    """A file whose name starts with a dash must not pass for an option."""
    return f"./{name}" if name.startswith("-") and name != "-" else name


def option_words(options: Mapping[str, object]) -> list[str]:
    """An option is left out if it is None, and repeated if it has a list of values."""
    words = []
    for name, given in options.items():
        if given is None:
            continue
        values = given if isinstance(given, list | tuple) else [given]
        for value in values:
            words += ["--" + name.replace("_", "-"), str(value)]
    return words


def _quoted(word: str) -> str:
    """Double quotes mean the same in sh, cmd and PowerShell, so they are used wherever they suffice."""
    # Git Bash and its relatives set SHELL.
    is_windows = sys.platform == "win32" and "SHELL" not in os.environ
    if re.fullmatch(r"[\w+=:./\\…-]+" if is_windows else r"[\w+=:./…-]+", word):
        return word
    if not is_windows:
        return shlex.quote(word) if re.search(r'[$`"\\!]', word) else f'"{word}"'
    # cmd sets PROMPT. PowerShell does not, and would expand $ and ` between double quotes.
    if "PROMPT" not in os.environ and re.search(r'[$`"]', word):
        return "'" + word.replace("'", "''") + "'"
    return '"' + word.replace('"', '""') + '"'
