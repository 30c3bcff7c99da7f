"""The registry of examples: one problem file each, with its notes in a closing `[example]` table."""

import tomllib
from functools import cache
from importlib import resources
from typing import Any

DEFAULT = "jordan"


def names() -> list[str]:
    return sorted(
        each.name.removesuffix(".toml")
        for each in resources.files(__package__).iterdir()
        if each.name.endswith(".toml")
    )


def text_of(name: str) -> str:
    return resources.files(__package__).joinpath(name + ".toml").read_text("utf-8")


def problem_text_of(name: str) -> str:
    """The file without its notes."""
    return text_of(name).partition("\n[example]\n")[0].rstrip() + "\n"


@cache
def document_of(name: str) -> dict[str, Any]:
    return tomllib.loads(text_of(name))


def settings_of(name: str) -> dict[str, Any]:
    return dict(document_of(name).get("example", {}).get("settings", {}))


def title_in(title: str, language: str) -> str:
    """An example's title in another language. Any other title stays as it is."""
    if language != "en":
        for document in map(document_of, names()):
            if document.get("title") == title:
                return str(document["example"]["title"][language])
    return title
