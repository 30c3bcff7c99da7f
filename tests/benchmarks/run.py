"""Times the package against baselines measured in the same run: python tests/benchmarks/run.py [--only NAME]"""

import argparse
import compileall
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
WEIGEL = [sys.executable, "-m", "weigel_graphic"]
NUMPY = [sys.executable, "-c", "import numpy"]
EMPTY_PDF = [sys.executable, "-c", "from matplotlib.figure import Figure; Figure().savefig('empty.pdf')"]
FIRST_RELEASE, LAST_RELEASE = "9fe2b16", "d51e83c"
# ru_maxrss counts bytes on macOS and kilobytes elsewhere.
PER_MEGABYTE = 1e6 if sys.platform == "darwin" else 1e3


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def once(command, env=None):
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, env=env, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, status
        if status:
            raise SystemExit(f"failed: {' '.join(map(str, command))}")
        output.seek(0)
        return Run(seconds, usage.ru_maxrss / PER_MEGABYTE, output.read())


def best(*commands, repeats=5):
    """The commands take turns, so that a busy moment hits them alike. The fastest run of each counts."""
    rounds = [[once(command) for command in commands] for _ in range(repeats)]
    return [min(runs) for runs in zip(*rounds, strict=True)]


def inside(*arguments):
    """A workload that times itself, in a process of its own."""
    run = once([sys.executable, HERE / "workloads.py", *map(str, arguments)])
    return json.loads(run.output) | {"megabytes": run.megabytes}


def row(work, measured, target, met):
    print(f"| {work} | {measured} | {target} | {'yes' if met else 'NO'} |", flush=True)


def ratio(work, arguments, limit, baseline=NUMPY, name="the numpy import", repeats=7):
    ours, theirs = best([*WEIGEL, *arguments], baseline, repeats=repeats)
    times = ours.seconds / theirs.seconds
    row(work, f"{times:.1f} × {name} ({ours.seconds:.2f} s, {theirs.seconds:.3f} s)", f"{limit} ×", times <= limit)


def commands():
    ratio("`solve jordan --json`", ["solve", "jordan", "--json"], 3)
    ratio("`demo jordan` to PDF", ["demo", "jordan"], 3, EMPTY_PDF, "an empty matplotlib PDF")
    ratio("`compare jordan`, 10,000 draughtsmen", ["compare", "jordan", "--trials", "10000", "--json"], 15)


def dense():
    small, large, sympy = inside("dense", 300, 3), inside("dense", 1000, 1), inside("sympy")
    each = small["seconds"] / small["intersections"]
    faster, slower = sympy["seconds"] / each, small["seconds"] / small["numpy"]
    measured = (
        f"{each * 1e9:.0f} ns an intersection, {faster:,.0f} × faster than sympy; {slower:,.0f} × `numpy.linalg.solve`"
    )
    row("Dense, 300 unknowns", measured, "10,000 × faster", faster >= 10_000)
    growth, cubic = large["seconds"] / small["seconds"], (1000 / 300) ** 3
    measured = f"{growth:.0f} × the time of 300 ({large['seconds']:.0f} s); {large['megabytes']:.0f} MB"
    row("Dense, 1,000 unknowns", measured, f"{cubic:.0f} ×; 1 GB", growth <= cubic and large["megabytes"] < 1000)


def observations():
    with tempfile.TemporaryDirectory() as folder:
        tables = [Path(folder, f"{count}.csv") for count in (10_000, 100_000)]
        for table in tables:
            inside("table", table.stem, table)
        few, many, baseline = best(*([*WEIGEL, "solve", table, "--json"] for table in tables), NUMPY, repeats=2)
    measured = f"{few.seconds / baseline.seconds:.0f} × the numpy import ({few.seconds:.1f} s)"
    row("10,000 observations of 10 unknowns", measured, "3 s", few.seconds < 3)
    growth = many.seconds / few.seconds
    row("100,000 observations", f"{growth:.1f} × the time of 10,000", "about 10 ×", growth < 12)


def fits():
    with tempfile.TemporaryDirectory() as folder:
        table, pdf = Path(folder, "cubic.csv"), Path(folder, "cubic.pdf")
        inside("cubic", 100_000, table)
        ours, baseline = best([*WEIGEL, "fit", table, "--degree", "3", "--out", pdf], EMPTY_PDF, repeats=2)
        size = pdf.stat().st_size / 1000
    times = ours.seconds / baseline.seconds
    measured = f"{times:.1f} × an empty matplotlib PDF ({ours.seconds:.1f} s, {baseline.seconds:.2f} s); {size:.0f} kB"
    row("A cubic through 100,000 points, to PDF", measured, "5 s; 500 kB", ours.seconds < 5 and size < 500)


@contextmanager
def release(commit):
    """The environment in which Python finds a release in place of this package."""
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "release.tar")
        subprocess.run(["git", "archive", "-o", archive, commit, "weigel_graphic"], cwd=HERE.parents[1], check=True)
        with tarfile.open(archive) as packed:
            packed.extractall(folder, filter="data")
        compileall.compile_dir(folder, quiet=1)
        yield os.environ | {"PYTHONPATH": folder}


def large_networks(*names):
    if not (reference := os.environ.get("WEIGEL_REFERENCE_DATA")):
        print("The networks are skipped: WEIGEL_REFERENCE_DATA is not set.", file=sys.stderr)
        return {}
    return {name: Path(reference, "networks-large", name + ".gkf").resolve() for name in names}


def networks():
    paths = large_networks("railway-with-approximations", "railway", "grid-100", "grid-1024")
    if not (solving := {name: ["solve", path, "--json"] for name, path in paths.items()}):
        return
    grid = [*WEIGEL, "solve", paths["grid-1024"]]
    works = {
        "`grid-1024.gkf`": ([*grid, "--json"], 0.6),
        "Its PDF": ([*grid, "--out", "x.pdf"], 3),
        "Its player": ([*grid, "--out", "x.html"], 3),
    }
    with release(LAST_RELEASE) as released:
        runs = [(NUMPY, None), ([*grid, "--json"], released), *((command, None) for command, _ in works.values())]
        numpy, then, *ours = map(min, zip(*([once(*run).seconds for run in runs] for _ in range(3)), strict=True))
    for (work, (_, limit)), now in zip(works.items(), ours, strict=True):
        measured = f"{now / numpy:.0f} × the numpy import; {now / then:.2f} × the release's solve"
        row(work, f"{measured} ({now:.2f} s, {then:.2f} s)", f"{limit} ×", now / then <= limit)
    for name, limit in (("railway-with-approximations", 45), ("railway", 75)):
        ratio(f"`{name}.gkf`", solving[name], limit, repeats=3)
    small, large = best([*WEIGEL, *solving["grid-100"]], [*WEIGEL, *solving["grid-1024"]], repeats=1)
    measured = f"{small.megabytes:.0f} MB, then {large.megabytes:.0f} MB ({large.seconds:.1f} s)"
    row("`grid-100`, `grid-1024`", measured, "500 MB", large.megabytes < 500)


def by_pencil(work, problem, seeds, limit):
    runs = json.loads(once([sys.executable, HERE / "pencil.py", str(seeds), str(problem)]).output)
    solved = [run for run in runs if run.get("error", limit) < limit]

    def span(key):
        return "–".join(dict.fromkeys(f"{end(run[key] or 0 for run in solved):.0f}" for end in (min, max)))

    measured = [f"{len(solved)} of {seeds} seeds, {median(run['seconds'] for run in runs):.0f} s each"]
    if solved:
        measured.append(f"{span('passes')} passes; worst error {max(run['error'] for run in solved):.0e}")
    if solved and "weights" in solved[0]:
        measured.append(f"weights off by {span('weights')}%, stated {span('stated')}%")
    measured += [run["failure"] for run in runs if "failure" in run][:1]
    row(f"{work} by pencil", "; ".join(measured), f"{limit:g}", len(solved) == seeds)


def pencil():
    """Not times: how many seeds reach the answer. Errors are shares of a chain's unknowns, and mm in a network."""
    for size in (140, 400):
        by_pencil(f"Chain of {size}", size, 10, 1e-10)
    for name, path in large_networks("grid-100").items():
        by_pencil(f"`{name}`", path, 10, 0.05)


def pencil_limits():
    """These take minutes, and the railway is not expected to converge."""
    for name, path in large_networks("grid-1024", "railway-with-approximations").items():
        by_pencil(f"`{name}`", path, 1, 0.05)


def pages():
    few, many = inside("pages", "1-5"), inside("pages", "all")
    each, growth = many["seconds"] / many["pages"], many["megabytes"] / few["megabytes"]
    memory = f"{few['megabytes']:.0f} MB for {few['pages']} pages, {many['megabytes']:.0f} MB for {many['pages']}"
    row("Sheets for 30 unknowns", f"{each:.2f} s a page; {memory}", "0.3 s; flat", each < 0.3 and growth < 1.25)


def scales():
    """Not times: how well the automatic scales serve 30 seeded normal equations of each size, beside the release."""
    command = [sys.executable, HERE / "first_pass.py", "30"]
    with release(FIRST_RELEASE) as environment:
        released = json.loads(once(command, environment).output)
    ours = json.loads(once(command).output)
    for size in "234":
        now, then = (median(share for each in found[size] for share in each["covered"]) for found in (ours, released))
        row(f"Page covered, {size} unknowns", f"{now:.0%}; the release {then:.0%}", "30%", now >= 0.3)
        share = median(new["error"] / old["error"] for new, old in zip(ours[size], released[size], strict=True))
        row(f"First pass's error, {size} unknowns", f"{share:.2f} × the release's", "0.7 ×", share <= 0.7)
    now, then = ours["jordan"]["error"], released["jordan"]["error"]
    row("First pass's error, Weigel's example", f"{now:.4f}; the release {then:.4f}", "about 0.012", now < 0.0125)


def own_data():
    """Not times: how twelve textbook regressions draw on A4."""
    files = sorted(Path(os.environ.get("WEIGEL_REFERENCE_DATA", ""), "fits", "classic").resolve().glob("*.csv"))
    if not files:
        return print("| Textbook regressions | skipped: WEIGEL_REFERENCE_DATA has no fits/classic | | |")
    found = json.loads(once([sys.executable, HERE / "own_data.py", *files]).output).values()
    usual, line = median(each["error"] for each in found), max(each["error"] for each in found if each["slopes"] == 1)
    row("Worst slope after one pencil pass, median of the sets", f"{usual:.2%}", "1.3%", usual <= 0.013)
    row("The same, on the worst straight line", f"{line:.2%}", "2%", line <= 0.02)
    for work, key, least in (("Readings", "shortest_reading", 10), ("Gaps between marks", "least_gap", 3)):
        count = sum(each[key] >= least for each in found)
        row(f"{work} all over {least} mm", f"{count} of {len(found)} sets", "all", count == len(found))


ALL = (commands, dense, observations, fits, networks, pages, scales, own_data, pencil, pencil_limits)
BENCHMARKS = {each.__name__: each for each in ALL}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=BENCHMARKS, help="run this benchmark alone; may repeat")
    names = parser.parse_args().only or BENCHMARKS
    print("| Work | Measured | Target | Met |\n|---|---|---|---|")
    for name in names:
        BENCHMARKS[name]()
