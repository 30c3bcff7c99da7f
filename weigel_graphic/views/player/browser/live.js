/* exported LiveView */
/* The live view: every change lays off new lengths, replays the protocol, and reads the answer from its points. */

// In sizes of the type: the room above a sheet for its title, and below it for the grips.
const [ROOM_ABOVE, ROOM_BELOW] = [1.3, 2.4];
// To fill its place, a sheet may be stretched by so much in one direction, and its grid with it.
const MOST_STRETCH = 2;

class LiveView {
  // The equations were changed by hand, so they are no longer the sums of the points.
  isDetached = false;

  /** @param {LiveRecord} record */
  constructor(record) {
    this.record = record;
    this.equations = new LiveEquations(record);
    const changedByHand = () => {
      this.isDetached = true;
      this.update();
    };
    this.sheets = record.sheets.map(
      (sheet) =>
        new LiveSheet(sheet, (...movement) => {
          this.equations.moveMark(...movement);
          changedByHand();
        }),
    );
    this.panel = new LivePanel(this.equations, changedByHand);
    this.points = record.fit && new LivePoints(record.fit, () => this.takeSums());
    this.replay();
    // Only in a sum of squares must every pivot stay positive.
    this.usualSign = Number(record.symmetric && this.sheets.every((sheet) => sheet.pivot > 0));
    this.reframe(record.paper);
    new ResizeObserver(() => this.layOut()).observe(byId("sheets"));
    byId("reset").addEventListener("click", () => this.reset());
    byId("refit").addEventListener("click", () => this.reframe(100 * record.paper));
    byId("as-text").addEventListener("click", () => byId("text-dialog").showModal());
    byId("copy").addEventListener("click", () => {
      byId("problem-text").select();
      // If the browser refuses, the text is selected for copying by hand.
      navigator.clipboard?.writeText(byId("problem-text").value).catch(() => {});
    });
  }

  takeSums() {
    if (this.points) this.equations.set(...this.points.sums);
    this.isDetached = false;
    this.update();
  }

  reset() {
    this.equations.set(this.record.given, this.record.drawn);
    if (this.points) this.points.points = this.points.givenPoints();
    this.isDetached = false;
    this.replay();
    this.reframe(this.record.paper);
  }

  replay() {
    const [{ drawn }, laid] = [this.equations, this.record.sheets.flatMap((sheet) => sheet.laid)];
    const made = replayed(this.record.steps, new Map(laid.map(({ step, row, column, unit }) => [step, drawn[row][column] * unit])));
    for (const sheet of this.sheets) sheet.made = made;
  }

  /** @param {number} reach of a sheet from A, in millimetres */
  reframe(reach) {
    for (const sheet of this.sheets) sheet.frame(reach);
    this.layOut();
  }

  /** All sheets get one scale, so that a length in the dividers looks the same on each. */
  layOut() {
    const [holder, count] = [byId("sheets"), this.sheets.length];
    if (!holder.clientWidth) return;
    const type = Math.max(17, (count <= 4 ? 1.2 : 1.05) * rem());
    const [widest, highest] = [0, 1].map((axis) => Math.max(...this.sheets.map(({ box }) => box[axis + 2] - box[axis])));
    /** @type {(width: number, height: number) => Pair} The level scale and the upright one. */
    const scalesIn = (width, height) => {
      const [level, upright] = [Math.max(width - 2 * type, 1) / widest, Math.max(height - (ROOM_ABOVE + ROOM_BELOW) * type, 1) / highest];
      return [Math.min(level, MOST_STRETCH * upright), Math.min(upright, MOST_STRETCH * level)];
    };
    /** @param {number} columns */
    const areaWith = (columns) => scalesIn(holder.clientWidth / columns, holder.clientHeight / Math.ceil(count / columns)).reduce((one, other) => one * other);
    const isUpright = matchMedia("(max-aspect-ratio: 1 / 1)").matches;
    const [columns] = this.sheets.map((_, at) => at + 1).sort((one, other) => areaWith(other) - areaWith(one));
    holder.style.setProperty("--columns", String(isUpright ? 1 : columns));
    for (const { easel, box } of this.sheets) {
      easel.measure();
      const [scale, upright] = scalesIn(easel.width, easel.height);
      const lens = { x: (box[0] + box[2]) / 2, y: (box[1] + box[3] - ((ROOM_BELOW - ROOM_ABOVE) * type) / upright) / 2, scale };
      Object.assign(easel, { type, pen: type / 5.5, lens, stretch: upright / scale });
    }
    this.update();
  }

  update() {
    this.replay();
    const { sheets, equations, points } = this;
    const hasAnswer = sheets.every((sheet) => Math.abs(sheet.pivot) >= NO_LENGTH);
    const readings = sheets.map((sheet) => (hasAnswer ? sheet.valueAt(sheet.record.reading) : NaN));
    for (const sheet of sheets) sheet.draw(hasAnswer);
    points?.draw(readings, this.isDetached);
    this.panel.show(sheets.flatMap((sheet) => sheet.record.reduced.map(sheet.valueAt)), equations.inUsersTerms(readings));
    byId("problem-text").value = points && !this.isDetached ? points.text : equations.text;
    this.warn();
  }

  /** Each sheet is flagged, and the most urgent trouble is explained. */
  warn() {
    const troubles = this.sheets.map((sheet) => sheet.trouble(this.usualSign));
    this.sheets.forEach((sheet, at) => setText(sheet.flag, troubles[at]?.flag ?? ""));
    const [worst] = troubles.filter((trouble) => trouble !== null).sort((one, other) => one.urgency - other.urgency);
    const [verdict, warning] = [byId("verdict"), this.panel.hasFault ? story.words.notANumber : worst?.reason];
    setText(verdict, warning ?? verdict.dataset.invitation ?? "");
    verdict.classList.toggle("warning", Boolean(warning));
  }
}
