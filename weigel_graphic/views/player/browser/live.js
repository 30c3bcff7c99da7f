/* exported LiveView */
/* The live view: every change lays off new lengths, replays a protocol, and reads the answer from its points. */

class LiveView {
  state = liveAddress.read();
  undoList = new UndoList();
  /** @type {ReadingFault | null} While the text cannot be read, the last problem stays in sight, but greyed. */
  fault = null;
  /** @type {LiveProblem | null} */
  problem = null;
  /** What the problem was read from. */
  source = "";
  /** @type {PointTable | null} */
  table = null;
  /** @type {ModelRecord | null} */
  model = null;
  /** @type {ReplayedSheets | null} */
  sheets = null;
  /** @type {Meaning[]} */
  meanings = [];
  /** @type {Rows} The equations in the user's unknowns. */
  given = [];
  /** Only in a sum of squares must every pivot stay positive. */
  isSumOfSquares = false;
  /** Equations that began symmetric stay so. Others may pass through symmetry, and do not stick to it. */
  isMirrored = false;

  /** @param {() => string} place what stands in the address before the state */
  constructor(place) {
    this.place = place;
    this.input = new LiveInput(this);
    this.points = new LivePoints(this);
    this.moves = new LiveMoves(this);
    this.rack = new SheetRack(this);
    this.panel = new LivePanel(this);
    dragging.onRelease = () => this.look({});
    byId("undo").addEventListener("click", () => this.travel(false));
    byId("redo").addEventListener("click", () => this.travel(true));
    byId("reset").addEventListener("click", () => this.replace(startingState(this.state.start)));
    byId("refit").addEventListener("click", () => this.change({}, null, "anew"));
    byId("print").addEventListener("click", () => window.print());
    byId("as-text").addEventListener("click", () => this.showAsText());
    byId("copy").addEventListener("click", () => {
      byId("problem-text").select();
      // If the browser refuses, the text is selected for copying by hand.
      navigator.clipboard?.writeText(byId("problem-text").value).catch(() => {});
    });
    document.addEventListener("keydown", (event) => !byId("live").hidden && !event.defaultPrevented && this.takeKey(event));
    window.addEventListener("beforeprint", () => preparePrint(this));
    matchMedia("print").addEventListener("change", (event) => event.matches && preparePrint(this));
    this.update(true);
  }

  /**
   * A change that can be undone.
   * @param {Partial<LiveState>} parts
   * @param {unknown} action that it belongs to, or null if it is one by itself
   * @param {"anew" | "keep"} scales whether the setting and the axes begin anew, or stay for as long as they serve
   */
  change(parts, action, scales) {
    this.undoList.note(this.state, action);
    this.state = { ...this.state, ...parts };
    this.update(scales === "anew", scales === "anew");
    this.writeAddress();
  }

  /** @param {Partial<LiveState>} parts that say only what is shown */
  look(parts) {
    this.state = { ...this.state, ...parts };
    this.update(false);
    this.writeAddress();
  }

  /** @param {LiveState} state */
  replace(state) {
    dragging.end();
    this.change(state, null, "anew");
  }

  /** @param {boolean} isForwards */
  travel(isForwards) {
    dragging.end();
    const { shown, move, enlarged } = this.state;
    this.state = { ...this.undoList.travel(this.state, isForwards), shown, move, enlarged };
    this.update(true);
    this.writeAddress();
  }

  /** For a link that is followed while the page is open. */
  followAddress() {
    if (addressedState() === this.addressed) return;
    dragging.end();
    this.undoList.note(this.state, null);
    this.state = liveAddress.read();
    this.update(true);
  }

  /** Nothing, while all is as it was at first. */
  get addressed() {
    const [now, first] = [this.state, startingState("")].map((state) => liveAddress.spelled({ ...state, setting: null, ranges: null }));
    return now === first ? "" : liveAddress.spelled(this.state);
  }

  writeAddress() {
    if (!dragging.held) setAddress(() => [this.place(), this.addressed].filter(Boolean).join("&"));
  }

  /** @param {KeyboardEvent} event */
  takeKey(event) {
    const [key, { target }] = [event.key.toLowerCase(), event];
    if (!(target instanceof Element) || target.closest("dialog") || event.altKey) return;
    const onwards = { arrowright: 1, pagedown: 1, arrowleft: -1, pageup: -1 }[key];
    if (event.ctrlKey || event.metaKey) {
      if (key !== "z" && key !== "y") return;
      this.travel(key === "y" || event.shiftKey);
    } else if (onwards && this.moves.number && !target.matches("textarea, select, input:not([type=checkbox])")) this.moves.go(Math.max(this.moves.number + onwards, 1));
    else if (key === "escape" && this.state.enlarged >= 0) this.look({ enlarged: -1 });
    else return;
    event.preventDefault();
  }

  /** @type {(row: number, column: number) => Rows} A table with 1 in that cell, and in its mirror if there is symmetry. */
  oneAt = (row, column) =>
    this.given.map((each, at) => each.map((_, other) => Number((at === row && other === column) || (this.isMirrored && at === column && other === row))));

  /**
   * The same equations for other unknowns.
   * @param {Rows} equations
   * @param {number} sense 1 from the user's unknowns to the reduced ones, and −1 back
   * @param {number[]} centres
   */
  substituted(equations, sense, centres) {
    const table = /** @type {LiveProblem} */ (this.problem).expansion(centres.map((centre) => sense * centre));
    return product(transposed(table.slice(0, -1)).slice(0, -1), equations, table);
  }

  /**
   * Square equations are rewritten. Sums are not: what was added to them by hand is kept beside them.
   * @param {Rows} cells of the sheets' equations
   * @param {number} amount
   * @param {unknown} action
   * @param {"anew" | "keep"} scales
   */
  addToEquations(cells, amount, action, scales) {
    const { changes } = this.state;
    this.change({ changes: added(changes ?? added(cells, cells, -1), cells, amount) }, action, scales);
  }

  /** @type {(row: number, column: number, value: number, action: unknown, scales?: "anew" | "keep") => void} */
  typeCoefficient = (row, column, value, action, scales = "anew") => {
    const [{ problem, sheets, given }, cells] = [this, this.oneAt(row, column)];
    if (!problem || !sheets) return;
    if (problem.isSummed) return this.addToEquations(this.substituted(cells, 1, sheets.setting.centres), value - given[row][column], action, scales);
    const rows = given.map((each, at) => each.map((old, other) => (cells[at][other] ? value : old)));
    this.change({ text: equationsText(rows, typedNames(problem.names)) }, action, scales);
  };

  /**
   * Moves one mark and no other, to a round value.
   * @param {number} step that laid it off
   * @param {number} millimetres from A
   * @param {number} resolution the millimetres that the hand can tell apart
   * @param {unknown} action
   */
  moveMark(step, millimetres, resolution, action) {
    const sheets = /** @type {ReplayedSheets} */ (this.sheets);
    const [[, , place, column], unit] = [sheets.lengths[step], sheets.unit(step)];
    const [row, value] = [sheets.setting.order[place], roundedTo(millimetres / unit, roundBelow(resolution / unit, [1]))];
    if (this.problem?.isSummed) this.addToEquations(this.oneAt(row, column), value - sheets.equations[row][column], action, "keep");
    else this.typeCoefficient(row, column, value, action, "keep");
  }

  /** @type {(onSheets: number[]) => number[]} Arithmetic leads from the sheets' unknowns to the user's. */
  inUsersTerms = (onSheets) => {
    const table = this.problem?.expansion(this.sheets?.setting.centres ?? []) ?? [];
    return table.slice(0, -1).map((row) => {
      const terms = row.map((factor, at) => factor * (onSheets[at] ?? 1));
      const sum = terms.reduce((one, other) => one + other);
      // What is left of terms that cancel is only their rounding.
      return Math.abs(sum) < 1e-13 * Math.max(...terms.map(Math.abs)) ? 0 : sum;
    });
  };

  /** @param {string} text from the protocol, in which {0}, {1}, … stand for what the sheets find */
  named(text) {
    return text.replace(/\{(\d)\}/g, (_, number) => {
      const { name, origin, isText } = this.meanings[Number(number)];
      if (origin) return `(${filled(story.words.less, { name, value: spelled(origin, 15) })})`;
      return isText ? `(${name})` : name;
    });
  }

  read() {
    const { state } = this;
    const start = startOf(state.start);
    this.table = this.model = null;
    if (state.model === "equations") return new TypedEquations(state.text, start);
    this.table = new PointTable(state.text, state.mark, start.model?.columns ?? []);
    this.model = chosenModel(state, this.table, start.model);
    if (state.model === "own" && this.model !== start.model) this.state = { ...state, model: "line" };
    return new FittedPoints(this.table, this.model);
  }

  /**
   * Whether a setting can be that of this problem. One from the address may be anything.
   * @param {Setting | null} setting
   * @param {LiveProblem} problem
   * @returns {setting is Setting}
   */
  isSettingOf(setting, problem) {
    const size = problem.names.length;
    if (!setting || !ReplayedSheets.protocolFor(size, setting.symmetric) || (setting.symmetric && !problem.symmetric)) return false;
    const { centres, rows, columns, order, height } = setting;
    const hasShape = [centres.length - 1, columns.length - 1, rows.length, order.length].every((length) => length === size);
    const isOrder = order.every((row, at) => (setting.symmetric ? row === at : order.includes(at)));
    const isMirrored = rows.every((factor, at) => Math.abs((factor * columns[0]) / (rows[0] * columns[at]) - 1) < 1e-11);
    return hasShape && isOrder && (isMirrored || !setting.symmetric) && [...rows, ...columns, height].every((factor) => factor > 0) && problem.accepts(centres);
  }

  /**
   * @param {LiveProblem} problem
   * @param {boolean} isAnew
   */
  replay(problem, isAnew) {
    const size = problem.names.length;
    const kept = this.isSettingOf(this.state.setting, problem) ? this.state.setting : null;
    const changes = kept && this.state.changes?.length === size && this.state.changes.every((row) => row.length === size + 1) ? this.state.changes : null;
    /** @param {number[]} centres */
    const equationsAt = (centres) => (changes ? added(problem.sums(centres), changes, 1) : problem.sums(centres));
    let sheets = kept && new ReplayedSheets(equationsAt(kept.centres), kept);
    if (!sheets || (!dragging.held && (isAnew || !sheets.serves))) {
      // What was added by hand belongs to the present reduction. The first data are reduced as in the played steps.
      const fixed = changes ? kept?.centres : this.isAsGiven ? this.model?.centres : undefined;
      sheets = chosenSheets(problem, fixed && problem.accepts(fixed) ? [fixed] : problem.centreChoices(), equationsAt, isAnew ? null : kept);
    }
    const { centres } = sheets.setting;
    this.state = { ...this.state, setting: sheets.setting, changes };
    this.sheets = sheets;
    this.meanings = problem.meanings(centres);
    const sums = problem.sums(centres.map(() => 0));
    this.given = changes ? added(sums, this.substituted(changes, -1, centres), 1) : sums;
    return sheets;
  }

  /**
   * @param {boolean} isAfresh these may be other numbers altogether
   * @param {boolean} isAnew the setting and the axes are chosen anew
   */
  update(isAfresh, isAnew = false) {
    try {
      const { start, model, text, x, y, mark } = this.state;
      const source = JSON.stringify([start, model, text, x, y, mark]);
      if (!this.problem || this.fault || source !== this.source) this.problem = this.read();
      this.source = source;
      this.fault = null;
      const { setting, pivots } = this.replay(this.problem, isAnew);
      if (isAfresh && !this.panel.typing) {
        this.isMirrored = this.problem.symmetric;
        this.isSumOfSquares = this.problem.isSummed || (setting.symmetric && pivots.every((pivot) => pivot > 0));
      }
    } catch (fault) {
      if (!(fault instanceof ReadingFault)) throw fault;
      this.fault = fault;
    }
    for (const id of ["points", "sheets", "working-numbers"]) byId(id).inert = Boolean(this.fault);
    this.input.show();
    this.moves.show();
    this.panel.show();
    this.points.follow(isAnew);
    setText(byId("live-notes"), this.notes.join(" "));
    byId("undo").setAttribute("aria-disabled", String(!this.undoList.past.length));
    byId("redo").setAttribute("aria-disabled", String(!this.undoList.future.length));
    this.points.draw(isAfresh);
    this.rack.draw(isAfresh);
    this.say();
  }

  get isAsGiven() {
    return holdsSameNumbers(this.state, startingState(this.state.start));
  }

  get notes() {
    const [{ problem, sheets }, { words }] = [this, story];
    if (!problem || !sheets) return [];
    const { centres, order } = sheets.setting;
    const exchanged = order.some((row, at) => row !== at) ? [filled(words.exchanged, { list: order.map((row) => row + 1).join(", ") })] : [];
    return [problem.explanation(centres), ...exchanged, words.firstPass, words.signs].filter(Boolean);
  }

  /** @param {string} [message] in place of the most urgent trouble, the move's sentence, or the invitation */
  say(message) {
    const [{ problem }, { words }, verdict] = [this, story, byId("verdict")];
    const isFit = problem instanceof FittedPoints;
    const tooFew = isFit && problem.points.length < problem.names.length ? filled(words.tooFew, { count: problem.names.length }) : undefined;
    const trouble = this.moves.number && this.sheets?.hasAnswer ? undefined : this.rack.warning;
    const warning = message ?? this.fault?.message ?? (this.panel.hasFault ? words.notANumber : (tooFew ?? trouble));
    verdict.classList.toggle("warning", Boolean(warning));
    if (!warning && this.moves.number) this.moves.tell(verdict);
    else setText(verdict, warning ?? (isFit && problem.predictor !== null ? words.dragPoints : words.dragMarks));
  }

  showAsText() {
    const { problem, given, state } = this;
    if (problem) byId("problem-text").value = state.changes ? equationsFile(given, problem.names, "normal") : problem.fileText;
    byId("text-dialog").showModal();
  }
}
