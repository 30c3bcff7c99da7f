"""How long the live view takes to redraw after a drag: python tests/benchmarks/live_view.py

A redraw is the script's work and the browser's style and layout; it should take under 16 ms for 4 unknowns. A frame
adds painting. The baseline, in the same run, is a frame that moves every line and name of the sheets by a pixel.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from cases import CASES, dense
from views.player.browsers import Hand, start_chromium, written
from views.player.stories import writer_of

from weigel_graphic.api.sources import load_fit
from weigel_graphic.readers.fits.options import FitOptions

TURNS = 120
_TIMES = """
const handle = document.querySelector("[data-drag]");
const shapes = [...document.querySelectorAll(".live-sheet :is(path, circle, text)")];
const point = (type, x) => handle.dispatchEvent(new PointerEvent(type, { pointerId: 1, clientX: x, clientY: x }));
point("pointerdown", 0);
const changes = [
  (turn) => point("pointermove", 4 + 4 * Math.abs((turn % 20) - 10)),
  (turn) => shapes.forEach((shape) => shape.setAttribute("transform", `translate(${turn % 2})`)),
];
const [which, turns, done] = arguments;
(async () => {
  const times = [];
  for (let turn = 0; turn < turns; turn++) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    changes[which](turn);
    document.body.getBoundingClientRect();
    times.push(performance.now() - start);
  }
  done(times);
})();
"""


def measured(chromium, which):
    """The clock time of each redraw; the mean processor time of a redraw, and of a whole frame. In milliseconds."""

    def busy():
        metrics = chromium.execute_cdp_cmd("Performance.getMetrics", {})["metrics"]
        seconds = {metric["name"].removesuffix("Duration"): metric["value"] for metric in metrics}
        return np.array([seconds["Script"] + seconds["RecalcStyle"] + seconds["Layout"], seconds["Task"]])

    before = busy()
    times = chromium.execute_async_script(_TIMES, which, TURNS)
    return times, *(1000 * (busy() - before) / TURNS)


def cubic(count):
    x = np.linspace(1900, 2000, count).round(1)
    y = (np.sin(x / 20) + np.random.default_rng(0).normal(0, 0.3, count)).round(3)
    return lambda: load_fit({"x": x, "y": y}, FitOptions(degree=3)).problem


def main():
    problems = {"first-lesson": CASES["points"][0], "4 unknowns": dense(4), "6 unknowns": dense(6)}
    problems |= {"cubic, 30 points": cubic(30), "cubic, 500 points": cubic(500)}
    with tempfile.TemporaryDirectory() as folder, start_chromium(Path(folder, "profile")) as chromium:
        chromium.execute_cdp_cmd("Performance.enable", {"timeDomain": "threadTicks"})
        for name, make in problems.items():
            Hand(chromium, written(writer_of(make()).storyboard, Path(folder)), fragment="#explore")
            (redraws, redraw, frame), (*_, baseline) = measured(chromium, 0), measured(chromium, 1)
            median, slow = np.percentile(redraws, [50, 95])
            print(
                f"{name}: median {median:.1f} ms, 95% within {slow:.1f} ms;"
                f" of processor time, a redraw takes {redraw:.1f} ms and a frame {frame:.1f} ms,"
                f" {frame / baseline:.1f} times the baseline"
            )


if __name__ == "__main__":
    main()
