import pytest
from readers.correct_files import alarms, table, typed

from weigel_graphic import examples
from weigel_graphic.readers import read_text


def test_no_example_gets_a_warning():
    assert [name for name in examples.names() if read_text(examples.text_of(name), f"{name}.toml").warnings] == []


@pytest.mark.parametrize("make", [table, typed])
def test_random_correct_files_get_none(make):
    # A random square system is now and then triangular or nearly symmetric, and is rightly told so.
    found = alarms(make, 300).values()
    assert [each for each in found if not any(word in each[0] for word in ("triangular", "nearly symmetric"))] == []
