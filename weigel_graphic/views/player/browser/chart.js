/* exported rangesFor, Chart */
/* The picture of a fit: axes, points, curves, residuals and squares. Its lengths are pixels. */

const CURVE_PIECES = 120;
// Of the span of the values: what is left free at each end, and the least that may be before the axes follow.
const [AXIS_MARGIN, LEAST_MARGIN] = [0.14, 0.03];

/**
 * An axis stays as it is, unless a point has come near its end.
 * @param {Pair[]} places of the points
 * @param {Edges | null} former
 * @returns {Edges} the values at the edges of the plot
 */
function rangesFor(places, former) {
  if (!places.length) return former ?? [0, 0, 10, 10];
  const box = boxAround(places);
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => {
    const [low, high] = [box[axis], box[axis + 2]];
    const [from, to] = former ? [former[axis], former[axis + 2]] : [low, high];
    if (Math.min(low - from, to - high) > LEAST_MARGIN * (to - from)) return [from, to];
    const spare = AXIS_MARGIN * (Math.max(to, high) - Math.min(from, low) || 4 * Math.abs(low) || 10);
    return [Math.min(from, low - spare), Math.max(to, high + spare)].map((edge) => roundedTo(edge, roundBelow(spare / 10, [1])));
  });
  return [left, bottom, right, top];
}

class Chart {
  /** @type {Edges} The values at the edges of the plot. */
  ranges = [0, 0, 10, 10];
  /** @type {Edges} Left, top, right and bottom. */
  plot = [0, 0, 1, 1];

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.svg = svg;
    this.axes = new Shapes(svg, "path", "axes");
    this.names = new Shapes(svg, "text", "axis-names");
    // An inner svg cuts off what leaves the plot.
    this.inner = svgElement(svg, "svg");
    this.shapes = new Shapes(this.inner, "path", "fitted");
  }

  /** @type {(place: Pair) => Pair} */
  toPixels = ([x, y]) => {
    const [[left, top, right, bottom], [x0, y0, x1, y1]] = [this.plot, this.ranges];
    return [left + ((x - x0) / (x1 - x0)) * (right - left), clamp(bottom - ((y - y0) / (y1 - y0)) * (bottom - top), -1e5, 1e5)];
  };

  /** @type {(pixel: Pair) => Pair} Round values within the plot. */
  toValues = ([x, y]) => {
    const [left, top, right, bottom] = this.plot;
    const [across, up] = [(x - left) / (right - left), (bottom - y) / (bottom - top)].map((share, axis) => {
      const span = this.ranges[axis + 2] - this.ranges[axis];
      return roundedTo(this.ranges[axis] + clamp(share, 0, 1) * span, roundBelow(span / 120, [1]));
    });
    return [across, up];
  };

  /**
   * @param {Pair} size
   * @param {number} type
   * @param {FittedPoints} fit
   */
  drawAxes([width, height], type, fit) {
    const [x0, y0, x1, y1] = this.ranges;
    const ups = roundValues(y0, y1, height / (3.2 * type));
    const margin = Math.max(...ups.map((y) => textWidth(spelled(y, 12), type))) + 0.6 * type;
    const [left, top, right, bottom] = (this.plot = [margin, 1.5 * type, width - 0.5 * type, height - 2.6 * type]);
    const widest = Math.max(...roundValues(x0, x1, 6).map((x) => textWidth(spelled(x, 12), type)));
    const alongs = roundValues(x0, x1, (right - left) / (widest + 1.5 * type)).filter((x) => fit.predictor !== null || Number.isInteger(x));
    const [xs, ys] = [alongs.map((x) => this.toPixels([x, y0])[0]), ups.map((y) => this.toPixels([x0, y])[1])];
    this.axes.show([
      { class: "grid", d: xs.map((x) => `M${x} ${top}V${bottom}`).join("") + ys.map((y) => `M${left} ${y}H${right}`).join("") },
      { class: "border", d: `M${left} ${top}H${right}V${bottom}H${left}Z` },
    ]);
    /** @type {(x: number, y: number, text: string, anchor: string, look?: string) => Attributes} */
    const name = (x, y, text, anchor, look = "") => ({ x, y, text, "text-anchor": anchor, class: look });
    setAttributes(this.names.group, { "font-size": type });
    this.names.show([
      ...alongs.map((x, at) => name(xs[at], bottom + 1.1 * type, spelled(x, 12), "middle")),
      ...ups.map((y, at) => name(left - 0.3 * type, ys[at] + 0.3 * type, spelled(y, 12), "end")),
      name(right, height - 0.35 * type, shortened(fit.predictor ?? story.words.number, 36), "end", "words"),
      name(0.2 * type, type, shortened(fit.model.response, 36), "start", "words"),
    ]);
    const frame = { x: left, y: top, width: Math.max(right - left, 1), height: Math.max(bottom - top, 1) };
    setAttributes(this.inner, { ...frame, viewBox: Object.values(frame).join(" ") });
  }

  /**
   * @param {Pair[]} places of the points
   * @param {PlottedCurve[]} curves
   * @param {string[]} shown the switches that are on
   */
  draw(places, curves, shown) {
    const [pixels, middle] = [places.map(this.toPixels), (this.plot[0] + this.plot[2]) / 2];
    const shapes = curves.flatMap(({ look, residuals, heightAt }) => {
      let [squares, misses, ticks] = ["", "", ""];
      places.forEach(([across, observed], at) => {
        const [[x, y], [, end]] = [pixels[at], this.toPixels([across, observed + residuals[at]])];
        const side = Math.abs(end - y);
        // Each square lies towards the middle. All go the same way round, so that overlapping ones leave no holes.
        squares += `M${inTenths([x < middle ? x : x - side, Math.min(y, end)])}h${side.toFixed(1)}v${side.toFixed(1)}h-${side.toFixed(1)}Z`;
        misses += `M${inTenths([x, y])}V${end.toFixed(1)}`;
        ticks += `M${inTenths([x - 6, end])}h12`;
      });
      return [
        { class: `square ${look}`, d: shown.includes("squares") ? squares : "" },
        { class: `miss ${look}`, d: shown.includes("residuals") ? misses : "" },
        { class: `curve ${look}`, d: heightAt ? this.curvePath(heightAt) : ticks },
      ];
    });
    this.svg.classList.toggle("many", places.length > 30);
    this.shapes.show([...shapes, { class: "spots", d: pixels.map((pixel) => `M${inTenths(pixel)}h0.01`).join("") }]);
  }

  /** @param {(x: number) => number} heightAt */
  curvePath(heightAt) {
    const [x0, , x1] = this.ranges;
    const xs = Array.from({ length: CURVE_PIECES + 1 }, (_, at) => x0 + ((x1 - x0) * at) / CURVE_PIECES);
    const curve = xs.map((x) => this.toPixels([x, heightAt(x)])).filter(([, y]) => Number.isFinite(y));
    // A leap of more than the plot's height is a pole.
    return curve.map((point, at) => (at && Math.abs(point[1] - curve[at - 1][1]) < this.plot[3] ? "L" : "M") + inTenths(point)).join("");
  }
}
