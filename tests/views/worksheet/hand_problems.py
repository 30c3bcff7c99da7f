"""Problems of every kind for the worksheets, and a way to run the commands on them."""

import json

from problems import JORDAN, random_normal_equations

from weigel_graphic.cli import main


def dense(size, seed=3):
    matrix, absolute = random_normal_equations(seed, size, extra=3 * size)
    return "".join(
        " ".join(f"{float(value):+.2f}{name}" for value, name in zip(row, "pqrstuvwx", strict=False))
        + f" {float(term):+.2f} = 0\n"
        for row, term in zip(matrix, absolute, strict=True)
    )


PROBLEMS = {
    "one.txt": "3.7x + 5.3 = 0\n",
    "jordan.txt": JORDAN,
    "six.txt": dense(6),
    "eight.txt": dense(8),
    "zeros.txt": "4a - b - d = 1.3\n-a + 5b = 0\n3c + d = -2.2\n-a + c + 6d = 4.1\n",
    "unlike.txt": "9100x + 31y - 2z = 47\n31x + 0.8y + 0.01z = -1.9\n-2x + 0.01y + 0.004z = 0.03\n",
    "reordered.txt": "9x + 3y + z = 4\n3x + 2.5y + 0.4z = -1\nx + 0.4y + 7z = 3\n",
    "unsymmetric.txt": "2y + z = 3.1\n5x - y + 2z = -4.3\n-300x + 100y + 700z = 260\n",
    "negative.txt": "2x + 5y = 1.7\n5x + 3y = -2.9\n",
    "letters.txt": "7A + 2O = 3.3\n2A + 5O - B = 1.2\n-O + 6B = -4\n",
    "observations.txt": "p - q + 2r = 3\n3p + 2q - 5r = 5\n4p + q + 4r = 21\n-p + 3q + 3r = 14\n",
    "conditions.toml": 'conditions = ["v1 + v2 + v3 + 4.3 = 0", "v2 - v3 + v4 - 1.9 = 0", "v1 + v4 + v5 = 1"]\n',
    "constrained.toml": 'observations = ["b - a = 1.217", "c - b = 0.7", "c - a = 2.05"]\n'
    'constraints = ["a + b + c = 1.3"]\n',
    # Two pivots are 0 until the constraints are added to the normal equations.
    "stiffened.toml": 'observations = ["b - a = 1.217", "d - c = 0.7", "d - c = 0.83"]\n'
    'constraints = ["a + b + c + d = 1.3", "a - d = 0.2"]\n',
    "mixed.toml": 'conditions = ["v1 + v2 - t + 4 = 0", "v2 + v3 + t - 1.337 = 0"]\nunknowns = ["t"]\n',
}


def written(folder, name):
    (folder / name).write_text(PROBLEMS[name], "utf-8")
    return str(folder / name)


def weigel(capsys, *words):
    """The exit status, the output and the errors."""
    try:
        status = main([str(word) for word in words])
    except SystemExit as refusal:
        status = refusal.code
    return status, *capsys.readouterr()


def record_of(capsys, *words):
    status, output, errors = weigel(capsys, *words, "--json")
    assert status == 0, errors
    return json.loads(output)
