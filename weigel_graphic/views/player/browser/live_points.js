/* exported LivePoints */
/* The points of a fit in the live view: adding, moving and deleting them, and a line of one's own beside the best. */

// Of more points than this, Tab reaches only one, and Page Up and Page Down lead to the others.
const MOST_TAB_STOPS = 12;

class LivePoints {
  chart = new Chart(byId("axes"));
  /** @type {HTMLElement[]} */
  handles = [];
  /** @type {Pair[]} */
  places = [];
  /** The number of the point that was touched last, or −1. */
  chosen = -1;
  /** In pixels. Asking for them in each redraw would make the browser lay the page out twice. */
  sizes = { width: 0, height: 0, rem: 0 };
  /** @type {WeakMap<HTMLElement, number[]>} Where each handle was put. */
  lastPut = new WeakMap();

  /** @param {LiveView} view */
  constructor(view) {
    this.view = view;
    this.ends = [0, 1].map((end) => makeHandle(byId("plot"), `${story.words.mine} ${end + 1}`, "line-end", () => this.graspEnd(end)).element);
    byId("axes").addEventListener("click", (event) => {
      const [{ left, top }, { plot }] = [byId("axes").getBoundingClientRect(), this.chart];
      const [x, y] = [event.clientX - left, event.clientY - top];
      if (x >= plot[0] && x <= plot[2] && y >= plot[1] && y <= plot[3]) this.add([x, y]);
    });
    byId("add-point").addEventListener("click", () => {
      const [left, top, right, bottom] = this.chart.plot;
      // Each a little further on, so that they do not hide each other.
      const share = 0.3 + ((0.618 * this.places.length) % 1) * 0.4;
      this.add([left + share * (right - left), (top + bottom) / 2]);
    });
    byId("delete-point").addEventListener("click", () => this.remove());
    for (const name of SWITCHES) {
      const box = /** @type {HTMLInputElement} */ (byId(`show-${name}`));
      box.addEventListener("change", () => view.look({ shown: [...view.state.shown.filter((each) => each !== name), ...(box.checked ? [name] : [])] }));
    }
    new ResizeObserver(() => this.draw(true)).observe(byId("plot"));
  }

  get fit() {
    return this.view.problem instanceof FittedPoints ? this.view.problem : null;
  }

  /** @param {Pair} pixel */
  add(pixel) {
    const [{ fit }, [x, y]] = [this, this.chart.toValues(pixel)];
    if (!fit?.predictor || this.view.fault) return;
    // Any other column, such as a weight, is as in the last point.
    const values = new Map([...(fit.points.at(-1)?.values ?? []), [fit.predictor, x], [fit.model.response, y]]);
    if (!fit.allows(values)) return;
    this.view.change({ text: fit.table.withAdded(values), changes: null }, null, "keep");
    this.handles.at(-1)?.focus({ preventScroll: true });
  }

  remove() {
    const [{ fit, chosen }, hadFocus] = [this, this.handles.some((handle) => handle === document.activeElement)];
    if (!fit?.points[chosen]) return;
    dragging.end();
    this.chosen = -1;
    this.view.change({ text: fit.table.without(fit.points[chosen].row), changes: null }, null, "keep");
    if (hadFocus) (this.handles[Math.min(chosen, this.handles.length - 1)] ?? byId("add-point")).focus({ preventScroll: true });
  }

  /** @param {number} number of a point */
  grasp(number) {
    const [fit, [x, y], action] = [/** @type {FittedPoints} */ (this.fit), this.chart.toPixels(this.places[number]), {}];
    const { row, values } = fit.points[number];
    /** @type {(right: number, down: number) => void} A place where the model has no value is refused. */
    return (right, down) => {
      const [[across, up], moved] = [this.chart.toValues([x + right, y + down]), new Map()];
      if (right && fit.predictor !== null) moved.set(fit.predictor, across);
      if (down) moved.set(fit.model.response, up);
      if (fit.allows(new Map([...values, ...moved]))) this.view.change({ text: fit.table.withMoved(row, moved), changes: null }, action, "keep");
    };
  }

  /** @returns {Edges} Two points of the user's own line. Until it is moved, or if they are out of sight, it is level. */
  get myLine() {
    const [[x0, y0, x1, y1], line] = [this.chart.ranges, this.view.state.myLine];
    const isInSight = line && line[0] !== line[2] && line.every((value, at) => (at % 2 ? value >= y0 && value <= y1 : value >= x0 && value <= x1));
    const level = roundedTo((y0 + y1) / 2, roundBelow((y1 - y0) / 20, [1]));
    return isInSight ? line : [0.8 * x0 + 0.2 * x1, level, 0.2 * x0 + 0.8 * x1, level];
  }

  /** @param {number} end 0 or 1 */
  graspEnd(end) {
    const [line, action] = [this.myLine, {}];
    const [x, y] = this.chart.toPixels([line[2 * end], line[2 * end + 1]]);
    /** @type {(right: number, down: number) => void} */
    return (right, down) => {
      const [[across, up], [, y0, , y1]] = [this.chart.toValues([x + right, y + down]), this.chart.ranges];
      const myLine = /** @type {Edges} */ (line.toSpliced(2 * end, 2, clamp(across, this.chart.ranges[0], this.chart.ranges[2]), clamp(up, y0, y1)));
      if (myLine[0] !== myLine[2]) this.view.change({ myLine }, action, "keep");
    };
  }

  /** @param {boolean} isAfresh the axes begin anew */
  follow(isAfresh) {
    const { fit } = this;
    byId("points").hidden = !fit;
    if (!fit) return;
    this.places = fit.points.map(({ values }, at) => [formulaValue(fit.predictor ?? at + 1, values), formulaValue(fit.model.response, values)]);
    if (isAfresh) this.chosen = -1;
    const { view } = this;
    if (!dragging.held && !view.fault) view.state = { ...view.state, ranges: rangesFor(this.places, isAfresh ? null : view.state.ranges) };
    this.chart.ranges = view.state.ranges ?? this.chart.ranges;
  }

  /** @returns {PlottedCurve[]} The user's line, and the curve that the sheets' answer gives. */
  get curves() {
    const [{ fit }, { state, sheets }] = [this, this.view];
    if (!fit || !sheets) return [];
    const [{ predictor }, factors] = [fit, [...sheets.readings, 1]];
    /** @param {Map<string, number>} values */
    const residual = (values) => dot(fit.row(values, sheets.setting.centres), factors);
    /** @type {PlottedCurve[]} */
    const curves = [];
    if (state.shown.includes("mine") && predictor !== null) {
      const [x0, y0, x1, y1] = this.myLine;
      const slope = (y1 - y0) / (x1 - x0);
      /** @param {number} x */
      const heightAt = (x) => y0 + slope * (x - x0);
      const equation = sumText([[heightAt(0), ""], [slope, shortened(predictor)]], 5);
      curves.push({ look: "mine", heightAt, equation, residuals: this.places.map(([x, y]) => heightAt(x) - y) });
    }
    if (state.shown.includes("best") && sheets.hasAnswer) {
      // At a height of 0, the residual is the height of the curve. Counting from the round level keeps its digits.
      const level = sheets.setting.centres[factors.length - 1];
      /** @type {PlottedCurve["heightAt"]} */
      const heightAt = predictor === null ? null : (x) => level + residual(new Map([[predictor, x], [fit.model.response, level]]));
      curves.push({ look: "best", heightAt, equation: "", residuals: fit.points.map((point) => residual(point.values)) });
    }
    return curves;
  }

  /** @param {boolean} isAfresh */
  draw(isAfresh) {
    if (isAfresh) this.sizes = { width: byId("plot").clientWidth, height: byId("plot").clientHeight, rem: rem() };
    const [{ fit, chart, curves, sizes }, { state }] = [this, this.view];
    if (!fit || !sizes.width) return;
    chart.drawAxes([sizes.width, sizes.height], 1.05 * sizes.rem, fit);
    chart.draw(this.places, curves, state.shown);
    this.placeHandles(curves.some((curve) => curve.look === "mine"));
    for (const name of SWITCHES) /** @type {HTMLInputElement} */ (byId(`show-${name}`)).checked = state.shown.includes(name);
    for (const id of ["add-point", "show-mine"]) byId(id).toggleAttribute("disabled", fit.predictor === null);
    byId("points").classList.toggle("detached", Boolean(state.changes));
    const sums = curves.map(({ residuals }) => dot(residuals.map((residual) => residual ** 2), fit.weights));
    for (const [id, look, words] of [["squares", "best", story.words.leastSum], ["my-squares", "mine", story.words.mySum]]) {
      const at = curves.findIndex((curve) => curve.look === look);
      const isDetached = look === "best" && state.changes;
      setText(byId(id), isDetached ? story.words.detached : at < 0 ? "" : filled(words, { sum: spelled(sums[at], 4) }));
      // A bar shows each sum beside the other.
      byId(id).style.setProperty("--share", `${at < 0 || isDetached || sums.length < 2 ? 0 : (100 * sums[at]) / Math.max(...sums) || 0}%`);
    }
    setText(byId("my-equation"), curves[0]?.equation ? `${shortened(fit.model.response)} = ${curves[0].equation}` : "");
  }

  /** @param {boolean} hasMyLine */
  placeHandles(hasMyLine) {
    const { handles, places, myLine } = this;
    while (handles.length > places.length) handles.pop()?.remove();
    while (handles.length < places.length) handles.push(this.newHandle(handles.length));
    if (this.chosen >= places.length) this.chosen = -1;
    byId("plot").classList.toggle("many", places.length > 30);
    /** @type {(handle: HTMLElement, place: Pair) => void} Most stay as they are, and are not written again. */
    const put = (handle, place) => {
      const [x, y] = this.chart.toPixels(place);
      const now = [...place, x, y];
      if (this.lastPut.get(handle)?.every((value, at) => value === now[at])) return;
      this.lastPut.set(handle, now);
      handle.style.translate = `${x}px ${y}px`;
      handle.title = `(${spelled(place[0], 12)}; ${spelled(place[1], 12)})`;
      handle.setAttribute("aria-valuenow", forPrograms(place[1]));
      handle.setAttribute("aria-valuetext", handle.title);
    };
    handles.forEach((handle, at) => {
      put(handle, places[at]);
      const tabIndex = places.length <= MOST_TAB_STOPS || at === Math.max(this.chosen, 0) ? 0 : -1;
      if (handle.tabIndex !== tabIndex) handle.tabIndex = tabIndex;
    });
    this.ends.forEach((end, at) => {
      if (!hasMyLine) return end.remove();
      if (!end.isConnected) byId("plot").append(end);
      put(end, [myLine[2 * at], myLine[2 * at + 1]]);
    });
    this.showChosen();
  }

  showChosen() {
    const [tip, place] = [byId("coordinates"), this.places[this.chosen]];
    tip.hidden = !place;
    byId("delete-point").setAttribute("aria-disabled", String(!place));
    if (!place) return;
    const [[x, y], [left, top, right]] = [this.chart.toPixels(place), this.chart.plot];
    setText(tip, this.handles[this.chosen].title);
    // It slides along its own width, and so never leaves the plot.
    tip.style.translate = `calc(${x}px - ${(100 * (x - left)) / (right - left)}%) ${y + (y - top < 2.6 * this.sizes.rem ? 1.1 : -2.6) * this.sizes.rem}px`;
  }

  /** @param {number} number */
  newHandle(number) {
    const { element } = makeHandle(byId("plot"), filled(story.words.point, { number: number + 1 }), "point", () => this.grasp(number));
    element.addEventListener("focus", () => {
      this.chosen = number;
      this.showChosen();
    });
    element.addEventListener("keydown", (event) => {
      const onwards = { PageDown: 1, PageUp: -1 }[event.key];
      if (onwards) this.handles.at((number + onwards) % this.handles.length)?.focus();
      else if (event.key === "Delete" || event.key === "Backspace") this.remove();
      else return;
      event.preventDefault();
    });
    return element;
  }
}
