"""Every command and Python snippet in the manual works as printed, and every link leads somewhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
# Installing, testing and timing are run by CI itself or take minutes; the gallery has a test of its own.
ELSEWHERE = re.compile(r"pip install|pytest|benchmarks/|weigel gallery")
INSTALLING = "python3 -m venv .venv && .venv/bin/pip install . && "


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.DOTALL | re.MULTILINE)


def links(page):
    """The file and the anchor of each link or picture within the project."""
    for name, anchor in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)', prose(page)):
        yield (page.parent / name if name else page).resolve(), anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


def having(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@having("sh")
@pytest.mark.skipif(os.name != "posix", reason="the commands are written for a POSIX shell")
def test_commands(page, tmp_path):
    text = "".join(blocks(page, "sh")).replace(INSTALLING, "").replace(".venv/bin/weigel", "weigel")
    lines = [line for line in text.splitlines() if not ELSEWHERE.search(line)]
    script = "\n".join([f'weigel() {{ "{sys.executable}" -m weigel_graphic "$@"; }}', *lines])
    done = subprocess.run(["sh", "-ec", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@having("python")
def test_python(page, tmp_path):
    done = subprocess.run(
        [sys.executable, "-c", "\n".join(blocks(page, "python"))], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    "page", [*PAGES, ROOT / "gallery" / "README.md"], ids=lambda page: f"{page.parent.name}/{page.name}"
)
def test_every_link_and_anchor_resolves(page):
    for target, anchor in links(page):
        assert target.is_file(), target
        assert not anchor or anchor in anchors(target), f"{target}#{anchor}"


def test_the_readme_leads_to_every_page():
    assert {page.resolve() for page in PAGES[1:]} <= {target for target, _ in links(ROOT / "README.md")}


def test_ci_runs_the_test_command_of_the_readme():
    command = next(block.strip() for block in blocks(ROOT / "README.md", "sh") if "pytest" in block)
    assert command in (ROOT / ".ci" / "run").read_text("utf-8")
