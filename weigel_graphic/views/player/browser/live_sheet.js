/* exported NO_LENGTH, LiveSheet */
/* One sheet of the live view: its replayed lines, a grip for each length that is laid off, and what is amiss on it. */

// In millimetres: a pivot that is worth a warning, the slip that the warning speaks of, and a length that is none.
const [SHORT_PIVOT, SLIP, NO_LENGTH] = [10, 0.1, 1e-10];

class LiveSheet {
  /** @type {number[][]} What each step of the protocol made. */
  made = [];
  /** @type {Edges} The part of the paper that is shown. */
  box = [0, 0, 1, 1];

  /**
   * @param {LiveSheetRecord} record
   * @param {(mark: LengthRecord, millimetres: number, resolution: number) => void} onMove
   */
  constructor(record, onMove) {
    this.record = record;
    const figure = Object.assign(htmlElement(byId("sheets"), "figure"), { className: "live-sheet" });
    this.easel = new Easel(svgElement(figure, "svg", "sheet"));
    this.easel.svg.setAttribute("role", "img");
    this.easel.svg.setAttribute("aria-label", record.title);
    const caption = htmlElement(figure, "figcaption");
    htmlElement(caption, "span", record.title);
    this.flag = htmlElement(caption, "strong");
    this.grips = record.laid.map((mark) => {
      const handle = makeHandle(figure, mark.name, () => {
        const [start, { scale }] = [this.point(mark.step)[0], this.easel.lens];
        return (right) => onMove(mark, start + right / scale, 3 / scale);
      });
      Object.assign(handle.element, { className: "grip", textContent: mark.name });
      return { ...handle, mark };
    });
    // The mark itself can be taken as well as its grip.
    this.easel.svg.addEventListener("pointerdown", (event) => {
      /** @param {{mark: LengthRecord}} grip */
      const distance = ({ mark }) => apart(this.easel.toWindow(this.point(mark.step)), [event.clientX, event.clientY]);
      const [nearest] = this.grips.toSorted((one, other) => distance(one) - distance(other));
      if (distance(nearest) < rem() && event.pointerType !== "touch") nearest.press(event);
    });
  }

  /** @type {(step: number) => Pair} */
  point = (step) => [this.made[step][0], this.made[step][1]];

  /** @type {(length: LengthRecord) => number} The value of a mark, or of the reading. */
  valueAt = ({ step, unit }) => (Math.abs(this.made[step][0]) < NO_LENGTH ? 0 : this.made[step][0] / unit);

  get pivot() {
    return this.made[this.record.reduced[0].step][0];
  }

  get points() {
    return this.record.lines.flatMap((line) => line.points.map(this.point)).filter((point) => point.every(Number.isFinite));
  }

  /** @param {number} reach how far from A the sheet may extend, in millimetres */
  frame(reach) {
    const [xs, ys] = [0, 1].map((axis) => this.points.map((point) => clamp(point[axis], -reach, reach)));
    const [left, bottom, right, top] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
    const spare = 0.1 * Math.max(right - left, top - bottom);
    this.box = [left - spare, bottom, right + spare, top + spare];
  }

  /**
   * @param {number} usualSign of the pivot in a sum of squares, or 0
   * @returns {{flag: string, reason: string, urgency: number} | null} The least `urgency` comes first.
   */
  trouble(usualSign) {
    const [{ words }, length] = [story, Math.abs(this.pivot)];
    const blanks = { pivot: this.record.reduced[0].name, unknown: this.record.reading.name, sheet: this.record.title, length: spelled(length, 2), share: spelled((100 * SLIP) / length, 2) };
    const troubles = { vanished: length < NO_LENGTH, short: length < SHORT_PIVOT, turned: usualSign * this.pivot < 0, outside: !this.points.every((point) => this.easel.shows(point)) };
    const found = Object.entries(troubles).flatMap(([kind, holds], urgency) => (holds ? [{ kind, urgency }] : []));
    if (!found.length) return null;
    const flag = found.filter(({ kind }, at) => !at || kind === "outside").map(({ kind }) => filled(words[kind], blanks));
    return { flag: flag.join(". "), reason: filled(words[`${found[0].kind}Why`], blanks), urgency: found[0].urgency + length / (length + 1) };
  }

  /** @param {boolean} hasAnswer */
  draw(hasAnswer) {
    const { easel, record } = this;
    const grips = this.gripPlaces();
    const stems = grips.map(({ mark, x, y }) => ({ path: [this.point(mark.step), easel.toSheet([x, y])], pen: /** @type {PenRecord} */ (["#1f5a9e", 0.4, []]) }));
    const [[left], [right]] = [easel.toSheet([0, 0]), easel.toSheet([easel.width, 0])];
    /** @type {Drawing} */
    const drawing = {
      strokes: [{ path: [[left, 0], [right, 0]], pen: record.lines[0].pen }, ...record.lines.map((line) => ({ path: this.path(line), pen: line.pen })), ...stems],
      dots: record.dots.map((dot) => ({ ...dot, at: this.point(dot.step) })),
    };
    const answer = `${record.reading.name} = ${spelled(this.valueAt(record.reading), 4)}`;
    const names = record.names
      .map((name) => ({ ...name, at: this.point(name.step), needed: name.rank < 3, look: "" }))
      .map((name) => (name.step === record.answer && hasAnswer ? { ...name, text: answer, look: "figure", rank: -1 } : name))
      .sort((one, other) => one.rank - other.rank);
    /** @type {Edges[]} */
    const covered = [[0, 0, 6 * easel.type, 1.3 * easel.type]];
    for (const { element, mark, x, y, width, height } of grips) {
      covered.push([x - width / 2, y - height / 2, x + width / 2, y + height / 2]);
      element.style.cssText = `width:${width}px;height:${height}px;font-size:${easel.type}px;transform:translate(${x - width / 2}px,${y - height / 2}px)`;
      element.setAttribute("aria-valuenow", forPrograms(this.valueAt(mark)));
      element.setAttribute("aria-valuetext", spelled(this.valueAt(mark), 6));
    }
    easel.draw(drawing, easel.place(drawing, names, covered));
  }

  /** @type {(line: LiveSheetRecord["lines"][0]) => Pair[]} */
  path = ({ points, swing }) => {
    const places = points.map(this.point).filter((point) => point.every(Number.isFinite));
    if (places.length < 2) return [];
    if (swing) {
      const [[x], [toX]] = places;
      const rise = swing * Math.min(0.35 * Math.abs(toX - x), (0.6 * this.easel.type) / this.easel.lens.scale) / this.easel.stretch;
      return Array.from({ length: 9 }, (_, at) => [x + ((toX - x) * (1 - Math.cos((at * Math.PI) / 8))) / 2, rise * Math.sin((at * Math.PI) / 8)]);
    }
    /** @param {Pair} from */
    const farthest = (from) => places.reduce((one, other) => (apart(other, from) > apart(one, from) ? other : one));
    return [farthest(places[0]), farthest(farthest(places[0]))];
  };

  /** Under their marks, pushed apart where they would cover each other, and never out of reach. */
  gripPlaces() {
    const { easel } = this;
    const height = Math.max(26, 1.35 * easel.type);
    const grips = this.grips
      .map((grip) => ({ ...grip, x: easel.toPixels(this.point(grip.mark.step))[0], y: 0, width: Math.max(30, textWidth(grip.mark.name, easel.type) + 8), height }))
      .sort((one, other) => one.x - other.x);
    const rowCount = Math.ceil(grips.reduce((sum, grip) => sum + grip.width + 2, 0) / Math.max(easel.width, 100));
    for (let number = 0; number < rowCount; number++) {
      const row = grips.filter((_, at) => at % rowCount === number);
      const y = Math.min(easel.toPixels([0, 0])[1] + 1.05 * height, easel.height - (rowCount - 0.5) * height) + number * height;
      let edge = 0;
      for (const grip of row) edge = (grip.x = Math.max(grip.x, edge + grip.width / 2)) + grip.width / 2 + 2;
      edge = easel.width;
      for (const grip of row.reverse()) edge = (grip.x = Math.min(grip.x, edge - grip.width / 2)) - grip.width / 2 - 2;
      for (const grip of row) grip.y = y;
    }
    return grips;
  }
}
