import io
import subprocess
import sys
import zipfile

import pytest
from readers.reading import JORDAN, JORDAN_TABLE, assert_is_jordan, read, refusal, rows_of

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers import read_problem, read_text
from weigel_graphic.readers.text import limits

JORDAN_TOML = f'normal = """\n{JORDAN}"""\n'
FORMATS = pytest.mark.parametrize("text", [JORDAN, JORDAN_TABLE, JORDAN_TOML], ids=["typed", "table", "toml"])
LEVELLING = """<?xml version="1.0" encoding="{}"?>
<gama-local><network><points-observations>
<point id="A" z="100" fix="z"/><point id="Höhe" adj="z"/>
<height-differences><dh from="A" to="Höhe" val="1.5" stdev="1"/></height-differences>
</points-observations></network></gama-local>"""


@FORMATS
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(text, encoding, line_end):
    assert_is_jordan(read(text.replace("-", "–").replace("\n", line_end).encode(encoding)))


@FORMATS
@pytest.mark.parametrize("suffix", [".txt", ".csv", ".toml", ".xlsx", ".xml"])
def test_content_decides_over_the_suffix(tmp_path, text, suffix):
    path = tmp_path / f"jordan{suffix}"
    path.write_text(text)
    assert_is_jordan(read_problem(path))


@FORMATS
def test_standard_input(monkeypatch, text):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert_is_jordan(read_problem("-"))


@pytest.mark.parametrize(("name", "code_page"), [("Höhe", "1252"), ("długość", "1250"), ("высота", "1251")])
def test_a_guessed_code_page_is_reported(name, code_page):
    problem = read(f"2{name} = 1".encode(f"cp{code_page}"))
    assert problem.unknowns == (name,)
    assert f"windows-{code_page}" in problem.warnings[0]


def test_a_stray_byte_does_not_spoil_utf8():
    assert rows_of(read("−2δ = 1 # ".encode() + b"\xe4")) == [[-2, -1]]


def test_networks_go_to_their_reader():
    saved = read(LEVELLING.format("ISO-8859-1").encode("latin-1"))
    decoded = read_text(LEVELLING.format("ISO-8859-1"), "input")
    assert type(saved).__name__ == type(decoded).__name__ == "Network"
    assert "Höhe" in repr(saved)
    assert "Höhe" in repr(decoded)
    assert "--method" in refusal(LEVELLING.format("UTF-8"), "normal").cause


def test_control_characters_do_not_reach_the_terminal():
    table = read("A\x1b]0;title\x07\nname,x\x9b,observed\n\x1b[31ma\x08,1,2\nb,1,3")
    assert (table.title, table.unknowns, table.names) == ("A]0;title", ("x",), ("a", "b"))
    toml = read('title = "a\\u001b\\u202eb"\nnormal = ["x = 1"]\nfunctions = { "f\\u0007" = "x" }')
    assert (toml.title, list(toml.functions)) == ("ab", ["f"])
    assert str(refusal('normal = ["x = 1"]\n"\\u001b" = 1')).isprintable()


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(InputError, match=r"absent\.txt: there is no such file"):
        read_problem(tmp_path / "absent.txt")
    with pytest.raises(InputError, match="folder"):
        read_problem(tmp_path)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "no equations"),
        (b"%PDF-1.7", "a PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "save it as plain .xlsx"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        ("x = 1".encode("utf-16")[:-1], "damaged"),
    ],
)
def test_other_files_are_recognised(data, words):
    assert words in refusal(data).cause


PAST_THE_LIMITS = {
    "large": "1e999999999x = 1",
    "small": "x,observed\n1,1e-101",
    "long exponent": f"1e{'9' * 5000}x = 1",
    "product": "1e60 * 1e60 x = 1",
    "power": "((9^99)^99)^99 x = 1",
    "digits": f"0.{'1' * (limits.DIGITS + 1)}x = 1",
    "growing sum": "+".join(f"x/{divisor}" for divisor in range(1, 2000)) + " = 1",
    "brackets": f"{'(' * 5000}x{')' * 5000} = 1",
    "name": f"{'x' * (limits.NAME_LENGTH + 1)} = 1",
    "unknowns": "+".join(f"x{number}" for number in range(limits.UNKNOWNS + 1)) + " = 1",
    "lines": "\n" * (limits.LINES + 1),
    "line": "x = 1" + " " * limits.LINE_LENGTH,
    "toml float": 'normal = ["x = 1"]\nll = 1e999999999',
    "toml exponent": f'normal = ["x = 1"]\nll = 1e{"9" * 30}',
    "toml integer": f'normal = ["x = 1"]\nll = {"9" * 5000}',
    "toml key": "a." * 5000 + 'b = "c"',
    "toml lists": "a = " + "[" * 5000,
}


@pytest.mark.parametrize("case", PAST_THE_LIMITS)
def test_past_the_limits(case):
    assert "limit" in refusal(PAST_THE_LIMITS[case]).cause


def test_at_the_limits():
    assert rows_of(read("1e100x = 1e-100"))[0][0] == 10**100
    chain = "\n".join(f"2x{number} = 1" for number in range(limits.UNKNOWNS))
    assert len(read(chain).unknowns) == limits.UNKNOWNS


def test_a_large_file_is_refused(tmp_path):
    with open(tmp_path / "large.txt", "wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="larger than 64 MB"):
        read_problem(tmp_path / "large.txt")


def test_a_workbook_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_WORKBOOK_BYTES", limits.MEGABYTE)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * (limits.MEGABYTE + 1))
    assert "unpacked workbook is larger" in refusal(packed.getvalue()).cause


def test_reading_text_does_not_import_the_spreadsheet_library():
    code = "import sys, weigel_graphic.readers as r; r.read_text('x = 1', 'input'); print('openpyxl' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
