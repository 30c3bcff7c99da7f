/* exported SheetRack */
/* The sheets of the live view: a grip for each length that is laid off, what is amiss on each, and their places. */

// In millimetres: the slip that the warning of a short pivot speaks of.
const SLIP = 0.1;
// In sizes of the type: the room above a sheet for its title, and below it for the grips.
const [ROOM_ABOVE, ROOM_BELOW] = [1.3, 2.2];
// To fill its place, a sheet may be stretched by so much across or upwards, and its grid with it.
const [MOST_WIDENED, MOST_HEIGHTENED] = [2.5, 1.3];

class LiveSheet extends SheetPicture {
  /** @type {Edges} The part of the paper that is shown. */
  box = [0, 0, 1, 1];

  /**
   * @param {LiveView} view
   * @param {number} number
   */
  constructor(view, number) {
    const figure = Object.assign(htmlElement(byId("sheets"), "figure"), { className: "live-sheet" });
    super(svgElement(figure, "svg", "sheet"), view, number);
    this.figure = figure;
    const caption = htmlElement(figure, "figcaption");
    htmlElement(caption, "span", this.record.title);
    this.flag = htmlElement(caption, "strong");
    figure.append(copyOf("enlarging"));
    this.button = /** @type {HTMLButtonElement} */ (figure.querySelector("button"));
    this.button.title = this.button.ariaLabel = filled(story.words.enlarge, { sheet: this.record.title });
    this.button.addEventListener("click", () => view.look({ enlarged: view.state.enlarged < 0 ? number : -1 }));
    this.grips = this.record.laid.map((step) => {
      const [, name] = this.sheets.lengths[step];
      const handle = makeHandle(figure, name, "grip", () => {
        const [start, { scale }, action] = [this.sheets.point(step)[0], this.easel.lens, {}];
        return (right) => view.moveMark(step, start + right / scale, 3 / scale, action);
      });
      handle.element.textContent = name;
      return { ...handle, step, name };
    });
    // The mark itself can be taken as well as its grip.
    this.easel.svg.addEventListener("pointerdown", (event) => {
      /** @param {{step: number}} grip */
      const distance = ({ step }) => apart(this.easel.toWindow(this.sheets.point(step)), [event.clientX, event.clientY]);
      const [nearest] = this.grips.filter((grip) => !grip.element.hidden).sort((one, other) => distance(one) - distance(other));
      if (nearest && distance(nearest) < rem() && event.pointerType !== "touch") nearest.press(event);
    });
  }

  get isWhole() {
    return this.figure.hidden || this.record.dots.every(([step]) => !this.sheets.exists(step) || this.easel.shows(this.sheets.point(step)));
  }

  /** @returns {{flag: string, reason: string, urgency: number} | null} The least `urgency` comes first. */
  get trouble() {
    const [{ words }, { view, record }, pivot] = [story, this, this.sheets.pivots[this.number]];
    // After a pivot of nothing, the later sheets have none at all.
    if (this.sheets.pivots.slice(0, this.number).some((earlier) => !(Math.abs(earlier) >= NO_LENGTH))) return null;
    const length = Math.abs(pivot) || 0;
    const blanks = { pivot: this.sheets.lengths[record.reduced[0]][1], unknown: view.meanings[this.number].name, sheet: record.title };
    Object.assign(blanks, { length: spelled(length, 2), share: spelled((100 * SLIP) / length, 2) });
    const troubles = { vanished: length < NO_LENGTH, short: length < SHORT_PIVOT, turned: view.isSumOfSquares && this.sheets.setting.symmetric && pivot < 0, outside: dragging.held && !this.isWhole };
    const found = Object.entries(troubles).flatMap(([kind, holds], urgency) => (holds ? [{ kind, urgency }] : []));
    if (!found.length) return null;
    const flag = found.filter(({ kind }, at) => !at || kind === "outside").map(({ kind }) => filled(words[kind], blanks));
    return { flag: flag.join(". "), reason: filled(words[`${found[0].kind}Why`], blanks), urgency: found[0].urgency + length / (length + 1) };
  }

  /** @param {Progress} progress */
  show(progress) {
    const { easel, sheets } = this;
    const grips = this.gripPlaces(progress.isDrawn);
    /** @type {Drawing["strokes"]} */
    const strokes = grips.map(({ step, x, y }) => ({ path: [sheets.point(step), easel.toSheet([x, y])], pen: ["#1f5a9e66", 0.5, []] }));
    /** @type {Edges[]} */
    const covered = [[0, 0, 5.5 * easel.type, 1.3 * easel.type], [easel.width - 2 * easel.type, 0, easel.width, 1.7 * easel.type]];
    for (const { element, step } of this.grips) element.hidden = !progress.isDrawn(step);
    for (const { element, step, x, y, width, height } of grips) {
      covered.push([x - width / 2, y - height / 2, x + width / 2, y + height / 2]);
      const style = `width:${width}px;height:${height}px;font-size:${easel.type}px;transform:translate(${x - width / 2}px,${y - height / 2}px)`;
      const title = spelled(sheets.value(step), 6);
      setAttributes(element, { style, title, "aria-valuenow": forPrograms(sheets.value(step)), "aria-valuetext": title });
    }
    this.draw(progress, { strokes, covered, isRoomy: this.view.state.enlarged >= 0, hasGrips: true });
  }

  /**
   * Under their marks and all lines, pushed apart where they would cover each other, and never out of reach.
   * @param {Progress["isDrawn"]} isDrawn
   */
  gripPlaces(isDrawn) {
    const { easel } = this;
    const height = Math.max(26, 1.35 * easel.type);
    const grips = this.grips
      .filter((grip) => isDrawn(grip.step))
      .map((grip) => ({ ...grip, x: easel.toPixels(this.sheets.point(grip.step))[0], y: 0, width: Math.max(30, textWidth(grip.name, easel.type) + 8), height }))
      .sort((one, other) => one.x - other.x);
    const rowCount = Math.ceil(grips.reduce((sum, grip) => sum + grip.width + 2, 0) / Math.max(easel.width, 100));
    for (let number = 0; number < rowCount; number++) {
      const row = grips.filter((_, at) => at % rowCount === number);
      const y = Math.min(easel.toPixels([0, this.box[1]])[1] + 1.05 * height, easel.height - (rowCount - 0.5) * height) + number * height;
      let edge = 0;
      for (const grip of row) edge = (grip.x = Math.max(grip.x, edge + grip.width / 2)) + grip.width / 2 + 2;
      edge = easel.width;
      for (const grip of row.reverse()) edge = (grip.x = Math.min(grip.x, edge - grip.width / 2)) - grip.width / 2 - 2;
      for (const grip of row) grip.y = y;
    }
    return grips;
  }
}

class SheetRack {
  /** @type {LiveSheet[]} */
  all = [];
  /** The sheets are laid out anew only when this changes, or when they outgrow their places. */
  laidOutFor = "";

  /** @param {LiveView} view */
  constructor(view) {
    this.view = view;
    new ResizeObserver(() => this.draw(true)).observe(byId("sheets"));
  }

  /** @param {boolean} isAfresh */
  draw(isAfresh) {
    const { sheets, state, moves } = this.view;
    if (!sheets) return;
    if (this.all[0]?.record !== sheets.protocol.sheets[0]) {
      byId("sheets").replaceChildren();
      this.all = sheets.protocol.sheets.map((_, number) => new LiveSheet(this.view, number));
    }
    const enlarged = state.enlarged < 0 ? undefined : this.all[moves.sheet ?? state.enlarged];
    const key = JSON.stringify([sheets.setting, enlarged?.number]);
    if (!dragging.held && (isAfresh || key !== this.laidOutFor || !this.all.every((sheet) => sheet.isWhole))) {
      this.laidOutFor = key;
      this.layOut(sheets.boxes, enlarged);
    }
    const { progress } = moves;
    for (const sheet of this.all) {
      if (!sheet.figure.hidden && sheet.easel.width) sheet.show(progress);
      const { trouble } = sheet;
      setText(sheet.flag, trouble?.flag ?? "");
      sheet.figure.classList.toggle("troubled", Boolean(trouble));
      sheet.figure.classList.toggle("current", sheet.number === moves.sheet);
    }
  }

  /** The most urgent trouble, explained. */
  get warning() {
    const troubles = this.all.map((sheet) => sheet.trouble).filter((trouble) => trouble !== null);
    return troubles.sort((one, other) => one.urgency - other.urgency)[0]?.reason;
  }

  /**
   * All sheets get one scale, so that a length in the dividers looks the same on each.
   * @param {Edges[]} boxes
   * @param {LiveSheet | undefined} enlarged the only one that is shown
   */
  layOut(boxes, enlarged) {
    const [holder, shown] = [byId("sheets"), enlarged ? [enlarged] : this.all];
    holder.classList.toggle("enlarged", Boolean(enlarged));
    for (const sheet of this.all) {
      const [left, bottom, right, top] = boxes[sheet.number];
      sheet.box = [left - 8, bottom, right + 8, top + 3];
      sheet.figure.hidden = !shown.includes(sheet);
      sheet.button.ariaPressed = String(sheet === enlarged);
    }
    const type = Math.max(16, (shown.length === 1 ? 1.3 : shown.length === 2 ? 1.15 : 1) * rem());
    const [widest, highest] = [0, 1].map((axis) => Math.max(...shown.map(({ box }) => box[axis + 2] - box[axis])));
    /** @type {(width: number, height: number) => Pair} The level scale and the upright one. */
    const scalesIn = (width, height) => {
      const [level, upright] = [Math.max(width - type, 1) / widest, Math.max(height - (ROOM_ABOVE + ROOM_BELOW) * type, 1) / highest];
      return [Math.min(level, MOST_WIDENED * upright), Math.min(upright, MOST_HEIGHTENED * level)];
    };
    /** @param {number} columns */
    const areaWith = (columns) => scalesIn(holder.clientWidth / columns, holder.clientHeight / Math.ceil(shown.length / columns)).reduce((one, other) => one * other);
    const [columns] = shown.map((_, at) => at + 1).sort((one, other) => areaWith(other) - areaWith(one));
    holder.style.setProperty("--columns", String(columns));
    for (const { easel, box } of shown) {
      easel.measure();
      const [scale, upright] = scalesIn(easel.width, easel.height);
      const lens = { x: (box[0] + box[2]) / 2, y: (box[1] + box[3] - ((ROOM_BELOW - ROOM_ABOVE) * type) / upright) / 2, scale };
      Object.assign(easel, { type, pen: type / 5.5, lens, stretch: upright / scale });
    }
  }
}
