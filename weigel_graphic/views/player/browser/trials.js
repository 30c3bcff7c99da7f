/* exported FIELD, NO_LENGTH, SHORT_PIVOT, ReplayedSheets, chosenSheets */
/* Sheets replayed with given numbers, and the choice of their setting by trial drawings.

   A setting is what a computer decides before drawing: the round values that are taken off (`centres`), the order of
   the equations, the length OA (`height`), and a factor for each row and each column. A number is laid off as that
   many millimetres times the factors of its row and column. */

// In millimetres. What is drawn must fit the field, which fits A4 and letter either way round.
const FIELD = { width: 170, height: 116 };
const [USUAL_HEIGHT, SHORT_PIVOT, NO_LENGTH] = [50, 10, 1e-9];
// Lengths that are good enough: of a pivot, of a reading, and between two marks.
const GOOD = { pivot: 25, reading: 15, gap: 5 };
// A rounder reduction is taken if it has this share of the best one's merit.
const GOOD_ENOUGH = 0.75;
// So much of the field is for the coefficients, and the rest for what the absolute terms add. A short pivot gets more.
const [USUAL_SHARE, GREATER_SHARE] = [0.65, 0.85];
// The quotient of two factors is a short decimal; a scale need only be one itself.
const [FACTOR_STEPS, FINE_FACTOR_STEPS] = [[1, 2, 2.5, 4, 5], [1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.4, 8]];
const SCALE_STEPS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];

class ReplayedSheets {
  /**
   * @param {Rows} equations with the absolute terms last
   * @param {Setting} setting
   */
  constructor(equations, setting) {
    this.equations = equations;
    this.setting = setting;
    this.protocol = /** @type {ProtocolRecord} */ (ReplayedSheets.protocolFor(equations.length, setting.symmetric));
    this.lengths = ReplayedSheets.lengthsOf(this.protocol);
    const laid = new Map(this.protocol.sheets.map((sheet) => [sheet.unit, setting.height]));
    for (const step of this.protocol.sheets.flatMap((sheet) => sheet.laid)) {
      const [, , row, column] = this.lengths[step];
      laid.set(step, equations[setting.order[row]][column] * this.unit(step));
    }
    this.made = replayed(this.protocol.steps, laid);
    this.pivots = this.protocol.sheets.map((sheet) => this.millimetres(sheet.reduced[0]));
    this.hasAnswer = this.pivots.every((pivot) => Math.abs(pivot) >= NO_LENGTH);
  }

  /** @type {(size: number, symmetric: boolean) => ProtocolRecord | undefined} */
  static protocolFor = (size, symmetric) => story.live?.protocols.find((each) => each.sheets.length === size && each.symmetric === symmetric);

  /** @param {ProtocolRecord} protocol whose lengths are wanted by the number of their step */
  static lengthsOf(protocol) {
    return (protocol.byStep ??= Object.fromEntries(protocol.lengths.map((length) => [length[0], length])));
  }

  /** @type {(step: number) => Pair} */
  point = (step) => [this.made[step][0], this.made[step][1]];

  /** @param {number} step that made a length: the millimetres of it that stand for 1 */
  unit(step) {
    const [[, , row, column, pivot], { rows, columns, order, height }] = [this.lengths[step], this.setting];
    const unit = rows[order[row]] * columns[column];
    return pivot === null ? unit : (height * unit) / (rows[order[pivot]] * columns[pivot]);
  }

  /** @param {number} step of a span, of a point on the base line, or of one on OA */
  millimetres(step) {
    const [[, , , , pivot, sense], [x, y]] = [this.lengths[step], this.made[step]];
    const length = pivot === null || y === undefined ? x : sense * (y - this.setting.height);
    return Math.abs(length) < 1e-3 * NO_LENGTH ? 0 : length;
  }

  /** @type {(step: number) => number} */
  value = (step) => this.millimetres(step) / this.unit(step);

  /** The unknowns of the sheets, as they are read. */
  get readings() {
    return this.protocol.sheets.map((sheet) => (this.hasAnswer ? this.value(sheet.reading) : NaN));
  }

  /** @param {number} step of a point, which is nowhere if a pivot of nothing led to it */
  exists(step) {
    const [x, y] = this.made[step];
    return Math.abs(x) + Math.abs(y) < (this.hasAnswer ? Infinity : 1e3 * FIELD.width);
  }

  /** @returns {Edges[]} For each sheet. */
  get boxes() {
    return this.protocol.sheets.map((sheet) => boxAround(sheet.dots.filter(([step]) => this.exists(step)).map(([step]) => this.point(step))));
  }

  /** @returns {Pair} The greatest width and height, as shares of the field. */
  get filling() {
    const { boxes } = this;
    return [Math.max(...boxes.map((box) => box[2] - box[0])) / FIELD.width, Math.max(...boxes.map((box) => box[3] - box[1])) / FIELD.height];
  }

  get fits() {
    return Math.max(...this.filling) <= 1;
  }

  get shortestPivot() {
    return Math.min(...this.pivots.map((pivot) => Math.abs(pivot) || 0));
  }

  /** From 0 to 1, for long pivots and readings, and for marks that stand apart. */
  get merit() {
    const { sheets } = this.protocol;
    const gaps = sheets.flatMap((sheet, number) => {
      const marks = [0, ...[...sheet.laid, ...(number ? sheet.reduced : [])].map((step) => this.made[step][0])].sort((one, other) => one - other);
      return marks.slice(1).map((mark, at) => mark - marks[at]);
    });
    /** @type {(length: number, good: number) => number} */
    const share = (length, good) => 0.1 + 0.9 * (Math.min(Math.abs(length) / good, 1) || 0);
    const readings = sheets.map((sheet) => share(this.millimetres(sheet.reading), GOOD.reading));
    return readings.reduce((one, other) => one * other) * share(this.shortestPivot, GOOD.pivot) ** 3 * Math.sqrt(share(Math.min(...gaps), GOOD.gap));
  }

  /** After a drag, sheets keep their setting unless they overflow or have shrunk to a corner. */
  get serves() {
    const longest = Math.max(...this.protocol.sheets.map((sheet) => Math.abs(this.millimetres(sheet.reading))));
    return this.fits && this.filling[0] > 0.35 && longest > GOOD.reading / 3;
  }
}

/**
 * Round factors that make the coefficients alike, with the largest about 1.
 * @param {Rows} equations
 * @param {boolean} symmetric
 * @param {number[]} steps
 * @param {number[]} favours by which each unknown's factor is raised
 */
function alikeFactors(equations, symmetric, steps, favours) {
  let [rows, columns] = [equations.map(() => 1), equations.map(() => 1)];
  for (let round = 0; round < 24; round++) {
    const sizes = rows.map((factor, row) => columns.map((other, column) => Math.abs(equations[row][column]) * factor * other));
    const [inRow, inColumn] = [sizes, transposed(sizes)].map((table) => table.map((each) => Math.max(...each) || 1));
    rows = rows.map((factor, at) => factor / Math.sqrt(inRow[at]));
    columns = columns.map((factor, at) => factor / Math.sqrt((symmetric ? inRow : inColumn)[at]));
  }
  /** @param {number[]} factors */
  const round = (factors) => factors.map((factor, at) => roundBelow((Math.sqrt(steps[1]) * factor * (favours[at] ?? 1)) / factors[0], steps));
  const size = roundBelow(rows[0] * columns[0], [1]);
  return { rows: round(rows).map((factor) => factor * size), columns: [...round(columns), 0] };
}

/** @type {(equations: Rows, setting: Setting) => Setting} Each sheet takes the row that gives it the longest pivot. */
const withRowsExchanged = (equations, setting) =>
  equations.reduce((best, _, sheet) => {
    const trials = best.order.slice(sheet).map((row) => {
      const order = [...best.order.slice(0, sheet), row, ...best.order.slice(sheet).filter((other) => other !== row)];
      return { order, pivot: Math.abs(new ReplayedSheets(equations, { ...best, order }).pivots[sheet]) || 0 };
    });
    const longest = Math.max(...trials.map((trial) => trial.pivot));
    return { ...best, order: (trials.find((trial) => trial.pivot >= longest / 2) ?? trials[0]).order };
  }, setting);

/**
 * The largest round scales at which the sheets fit: first for the coefficients alone, then for the absolute terms.
 * @param {Rows} equations
 * @param {Setting} rough without absolute terms
 * @param {number} share of the field's width
 */
function enlarged(equations, rough, share) {
  const [wide, high] = new ReplayedSheets(equations, { ...rough, rows: rough.rows.map((factor) => 10 * factor) }).filling;
  const scale = roundBelow((10 * share) / wide, SCALE_STEPS);
  const height = Math.min(USUAL_HEIGHT, roundBelow((USUAL_HEIGHT * USUAL_SHARE) / high, SCALE_STEPS));
  const rows = rough.rows.map((factor) => rounded(factor * scale, 12));
  /** @param {number} factor of the absolute terms */
  const drawnWith = (factor) => new ReplayedSheets(equations, { ...rough, rows, height, columns: rough.columns.with(-1, factor) });
  let factor = roundBelow(FIELD.width / Math.max(...equations.map((row, at) => Math.abs(row[rows.length]) * rows[at])), SCALE_STEPS);
  let sheets = drawnWith(factor);
  for (let trial = 0; trial < 40 && !sheets.fits; trial++) {
    factor = roundBelow(factor / Math.max(1.05, Math.max(...sheets.filling)), SCALE_STEPS);
    sheets = drawnWith(factor);
  }
  return sheets;
}

/**
 * @param {Rows} equations
 * @param {Pick<Setting, "centres" | "symmetric" | "order">} arrangement
 * @param {boolean} mayExchange
 */
function sheetsFor(equations, arrangement, mayExchange) {
  /** @type {(symmetric: boolean, steps: number[], favours?: number[]) => ReplayedSheets} */
  const trial = (symmetric, steps, favours = []) => {
    const rough = { ...arrangement, symmetric, height: USUAL_HEIGHT, ...alikeFactors(equations, symmetric, steps, favours) };
    return enlarged(equations, mayExchange && !symmetric ? withRowsExchanged(equations, rough) : rough, favours.length ? GREATER_SHARE : USUAL_SHARE);
  };
  let sheets = trial(arrangement.symmetric, FACTOR_STEPS);
  if (sheets.shortestPivot >= 1.5 * SHORT_PIVOT) return sheets;
  // A sheet whose pivot loses most of its length on the way is given a longer one to start from.
  const losses = sheets.protocol.sheets.map(({ laid }, at) => sheets.millimetres(laid[0]) / sheets.pivots[at]);
  const finer = trial(arrangement.symmetric, FINE_FACTOR_STEPS, arrangement.symmetric ? losses.map((loss) => clamp(loss || 1, 1, 10) ** 0.3) : []);
  if (finer.shortestPivot > sheets.shortestPivot) sheets = finer;
  if (sheets.shortestPivot >= SHORT_PIVOT || !mayExchange || !ReplayedSheets.protocolFor(equations.length, false)) return sheets;
  const exchanged = trial(false, FACTOR_STEPS);
  const needed = sheets.hasAnswer ? Math.max(SHORT_PIVOT, 3 * sheets.shortestPivot) : NO_LENGTH;
  return exchanged.shortestPivot > needed ? exchanged : sheets;
}

/**
 * With the roundest reduction that is about as good as any.
 * @param {LiveProblem} problem
 * @param {number[][]} choices of centres
 * @param {(centres: number[]) => Rows} equationsAt
 * @param {Setting | null} kept whose order of equations stays, so that no grip changes its place under the hand
 */
function chosenSheets(problem, choices, equationsAt, kept) {
  const { symmetric, order } = kept ?? { symmetric: problem.symmetric, order: problem.names.map((_, at) => at) };
  const trials = [];
  for (const centres of choices) {
    const sheets = sheetsFor(equationsAt(centres), { centres, symmetric, order }, !kept && !problem.isSummed);
    trials.push({ sheets, merit: sheets.merit });
    if (sheets.merit > GOOD_ENOUGH) break;
  }
  const best = Math.max(...trials.map((trial) => trial.merit));
  return (trials.find((trial) => trial.merit >= GOOD_ENOUGH * best) ?? trials[0]).sheets;
}
