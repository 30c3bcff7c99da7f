/* exported LivePoints */
/* The points of a fit in the live view: their sums, and the curve and squares that the sheets' answer gives. */

const CURVE_PIECES = 120;
// With more points than this, they are drawn small.
const FEW_POINTS = 30;

class LivePoints {
  /**
   * @param {FitRecord} fit
   * @param {() => void} onMove
   */
  constructor(fit, onMove) {
    this.fit = fit;
    this.points = this.givenPoints();
    const [left, bottom, right, top] = fit.plot;
    // An inner svg cuts off what leaves the plot.
    const inner = svgElement(byId("axes"), "svg");
    const frame = { x: left, y: -top, width: right - left, height: top - bottom };
    for (const [name, value] of Object.entries({ ...frame, viewBox: Object.values(frame).join(" ") })) inner.setAttribute(name, String(value));
    this.shapes = new Shapes(inner, "path", "fitted");
    byId("plot").classList.toggle("many", this.points.length > FEW_POINTS);
    this.handles = this.points.map((_, number) => {
      const { element } = makeHandle(byId("plot"), filled(story.words.point, { number: number + 1 }), () => {
        const [start, pixels] = [this.points[number], byId("plot").clientWidth / byId("axes").viewBox.baseVal.width];
        return (toRight, down) => this.move(number, start, [toRight / pixels, -down / pixels]) && onMove();
      });
      return Object.assign(element, { className: "point" });
    });
  }

  givenPoints() {
    const { columns } = this.fit;
    return columns[0][1].map((_, at) => new Map(columns.map(([title, values]) => [title, values[at]])));
  }

  /**
   * To round values within the plot. A place where the model has no value is refused.
   * @param {number} number of the point
   * @param {Map<string, number>} start
   * @param {Pair} shift in the picture's lengths
   */
  move(number, start, shift) {
    const [{ predictor, response, ranges, plot }, point] = [this.fit, new Map(start)];
    [predictor, response].forEach((title, axis) => {
      if (title === null || !shift[axis]) return;
      const range = ranges[axis + 2] - ranges[axis];
      const step = 10 ** Math.floor(Math.log10(range / 80));
      const value = clamp(formulaValue(title, start) + (shift[axis] * range) / (plot[axis + 2] - plot[axis]), ranges[axis], ranges[axis + 2]);
      point.set(title, rounded(Math.round(value / step) * step, 14));
    });
    const isAllowed = [...this.row(point, this.fit.terms), this.weight(point)].every(Number.isFinite) && this.weight(point) > 0;
    if (isAllowed) this.points[number] = point;
    return isAllowed;
  }

  /** @param {Map<string, number>} point */
  weight(point) {
    const { weight, stdev } = this.fit;
    return stdev === null ? formulaValue(weight ?? 1, point) : formulaValue(stdev, point) ** -2;
  }

  /** @type {(point: Map<string, number>, terms: FormulaTree[]) => number[]} The numbers a, b, …, l of its equation. */
  row = (point, terms) => [...terms.map((term) => formulaValue(term, point)), formulaValue(this.fit.offset, point) - formulaValue(this.fit.response, point)];

  /** @type {(point: Map<string, number>) => number[]} The same for the unknowns of the sheets. */
  rowOnSheets = (point) => {
    const row = this.row(point, this.fit.reducedTerms);
    return [...product([row.slice(0, -1)], this.fit.toFactors)[0], ...row.slice(-1)];
  };

  /** @returns {[Rows, Rows]} [paa], [pab], … for the user's unknowns, and for those of the sheets */
  get sums() {
    const weights = this.points.map((point) => this.weight(point));
    /** @param {Rows} rows */
    const brackets = (rows) => product(rows[0].slice(0, -1).map((_, at) => rows.map((row, number) => weights[number] * row[at])), rows);
    return [brackets(this.points.map((point) => this.row(point, this.fit.terms))), brackets(this.points.map(this.rowOnSheets))];
  }

  /** @type {(x: number, y: number) => Pair} In the picture, with y downwards. */
  place = (x, y) => {
    const { ranges, plot } = this.fit;
    const [across, up] = [x, y].map((value, axis) => plot[axis] + ((value - ranges[axis]) / (ranges[axis + 2] - ranges[axis])) * (plot[axis + 2] - plot[axis]));
    return [across, -clamp(up, -1e4, 1e4)];
  };

  /**
   * @param {number[]} onSheets the unknowns as they were read
   * @param {boolean} isDetached the equations were changed by hand
   */
  draw(onSheets, isDetached) {
    const { predictor, response, ranges, plot } = this.fit;
    const { width, height } = byId("axes").viewBox.baseVal;
    /** @param {Map<string, number>} point */
    const residual = (point) => dot(this.rowOnSheets(point), [...onSheets, 1]);
    const shapes = this.points.flatMap((point, number) => {
      const [across, observed, { style }] = [formulaValue(predictor ?? number + 1, point), formulaValue(response, point), this.handles[number]];
      const [[x, y], [, fitted]] = [this.place(across, observed), this.place(across, observed + residual(point))];
      Object.assign(style, { left: `${(100 * x) / width}%`, top: `${100 + (100 * y) / height}%` });
      this.handles[number].setAttribute("aria-valuenow", forPrograms(observed));
      this.handles[number].setAttribute("aria-valuetext", `${spelled(across, 8)}; ${spelled(observed, 8)}`);
      if (!Number.isFinite(fitted)) return [];
      const side = Math.abs(fitted - y) * (x < (plot[0] + plot[2]) / 2 ? 1 : -1);
      const tick = predictor === null ? [{ class: "curve", d: `M${x - 1.5} ${fitted}h3` }] : [];
      return [{ class: "square", d: `M${x} ${y}V${fitted}h${side}V${y}Z` }, { class: "miss", d: `M${x} ${y}V${fitted}` }, ...tick];
    });
    if (predictor !== null) {
      const xs = Array.from({ length: CURVE_PIECES + 1 }, (_, at) => ranges[0] + ((ranges[2] - ranges[0]) * at) / CURVE_PIECES);
      const curve = xs.map((x) => this.place(x, residual(new Map([[predictor, x], [response, 0]])))).filter(([, y]) => Number.isFinite(y));
      // A leap of more than the plot's height is a pole.
      const pieces = curve.map((point, at) => (at && Math.abs(point[1] - curve[at - 1][1]) < height ? "L" : "M") + point);
      shapes.push({ class: "curve", d: pieces.join("") });
    }
    this.shapes.show(shapes);
    const sum = this.points.reduce((total, point) => total + this.weight(point) * residual(point) ** 2, 0);
    byId("points").classList.toggle("detached", isDetached);
    byId("squares").textContent = isDetached ? story.words.detached : filled(story.words.squares, { sum: spelled(sum, 4) });
  }

  /** A problem file for `weigel solve`. */
  get text() {
    const lines = this.fit.columns.map(([title]) => {
      const values = this.points.map((point) => String(point.get(title)));
      return `${/^\w+$/.test(title) ? title : JSON.stringify(title)} = [${values.join(", ")}]\n`;
    });
    return `${this.fit.head}\n[data]\n${lines.join("")}`;
  }
}
