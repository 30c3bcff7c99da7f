/* exported PointTable */
/* A pasted table: its titles, its columns of numbers, and the same text with a point moved, added or taken out. */

const TOTAL_ROW = /^(?:sum|summe|total|gesamt|mean|average|mittel|mittelwert|σ)\s*:?$/i;
const ROW_NUMBER_TITLE = /^(?:|rownames|row|id|index|n[or]\.?|#|unnamed: 0)$/i;
// A column that counts 1, 2, 3, … is taken for row numbers, unless it has such a title.
const PREDICTOR_TITLE = /^(?:x|t|time|zeit|day|tag|week|woche|month|monat|year|jahr)s?\b/i;
const MOST_LISTED_LINES = 8;

/** @param {CellRow[]} rows */
const lineList = (rows) => rows.slice(0, MOST_LISTED_LINES).map((row) => row.line).join(", ") + (rows.length > MOST_LISTED_LINES ? ", …" : "");

/** @param {CellRow} row without the empty cells at its end */
const widthOf = (row) => row.cells.findLastIndex((cell) => cell.text) + 1;

class PointTable {
  /** @type {string[]} How it was read. */
  notes = [];
  /** @type {string | null} A number that might have been meant otherwise, and how it was taken. */
  doubt = null;

  /**
   * @param {string} text
   * @param {DecimalMark | ""} chosenMark
   * @param {string[]} knownTitles which are titles even if they are numbers
   */
  constructor(text, chosenMark, knownTitles) {
    const { separator, rows } = rowsOfCells(text);
    this.text = text;
    this.separator = separator;
    this.chosenMark = chosenMark;
    const { before, body } = this.parted(rows, knownTitles);
    this.rows = body.filter((row) => !TOTAL_ROW.test(row.cells[0].text));
    const most = story.live?.mostPoints ?? 0;
    if (this.rows.length > most) throw new ReadingFault("tooMany", { count: this.rows.length, most });
    const widths = this.rows.map(widthOf).sort((one, other) => one - other);
    this.width = Math.max(2, widths[widths.length >> 1] ?? widthOf(before.at(-1) ?? { line: 0, start: 0, end: 0, cells: [] }));
    /** The columns that hold mostly numbers. */
    this.numeric = this.numericColumns();
    const header = this.headerAmong(before);
    this.titles = this.titlesFrom(header);
    this.checkShape();
    const used = new Set([header, ...this.rows]);
    const others = rows.filter((row) => !used.has(row));
    if (!header && this.rows.length) this.notes.push(story.words.noTitles);
    if (others.length) this.notes.push(filled(story.words.notData, { lines: lineList(others) }));
    this.mark = this.decimalMark();
  }

  get isLoose() {
    return this.separator === " " || this.separator === ",";
  }

  /**
   * The body runs from the first row of numbers to the last row with any.
   * @param {CellRow[]} rows
   * @param {string[]} knownTitles
   */
  parted(rows, knownTitles) {
    /** @param {CellRow} row */
    const isHeader = (row) => {
      // pandas calls its columns 0, 1, … and leaves the corner empty.
      const isCounting = row.cells.length > 2 && row.cells.every((cell, at) => cell.text === (at ? String(at - 1) : ""));
      return row === rows[0] && (isCounting || row.cells.every((cell, at) => cell.text === knownTitles[at]));
    };
    let first = rows.findIndex((row) => row.cells.filter(isNumber).length > 1 && !isHeader(row));
    if (first < 0) first = rows.findIndex((row) => row.cells.some(isNumber) && !isHeader(row));
    if (first < 0 && rows.length > 1) throw new ReadingFault("oneColumn");
    if (first < 0) return { before: rows, body: [] };
    // A first point with a slip in it must not pass for the titles.
    const model = rows[first].cells;
    /** @param {CellRow} row */
    const isLikeData = (row) => row.cells.length <= model.length && row.cells.some((cell, at) => isNumber(cell) && isNumber(model[at]));
    while (first > 0 && isLikeData(rows[first - 1]) && !isHeader(rows[first - 1])) first--;
    return { before: rows.slice(0, first), body: rows.slice(first, rows.findLastIndex((row) => row.cells.some(isNumber)) + 1) };
  }

  numericColumns() {
    const columns = Array.from({ length: Math.max(this.width, ...this.rows.map(widthOf)) }, (_, at) => at);
    return columns.filter((column) => {
      const cells = this.rows.map((row) => row.cells[column]).filter((cell) => !isMissing(cell));
      const isWide = column < this.width || (!this.isLoose && cells.length > 1);
      return !this.rows.length || (isWide && cells.length > 0 && 2 * cells.filter(isNumber).length >= cells.length);
    });
  }

  /** @param {CellRow[]} rows above the body. The last that could hold the titles does, unless it holds units under them. */
  headerAmong(rows) {
    const fitting = rows.filter(({ cells }) => {
      const count = cells.filter((cell) => /[^-:]/.test(cell.text)).length;
      return count >= Math.max(this.numeric.length - 1, 2) && (this.separator !== " " || count <= this.width);
    });
    const [above, last] = [fitting.at(-2), fitting.at(-1)];
    return above && above.line + 1 === last?.line && widthOf(above) === widthOf(last) ? above : last;
  }

  /** @param {CellRow | undefined} header */
  titlesFrom(header) {
    const given = header?.cells.map((cell) => cell.text.replace(/\s+/g, " ")) ?? [];
    // R writes no title over the names of its rows.
    const [corner] = this.rows[0]?.cells ?? [];
    const hasRowNames = corner && (this.separator !== "," || !isNumber(corner) || this.text[corner.start] === '"');
    if (header && given.length === this.width - 1 && hasRowNames) given.unshift("");
    if (header && this.isLoose) this.width = given.length;
    this.hasTitle = given.map(Boolean);
    /** @type {string[]} */
    const titles = [];
    for (let column = 0; column <= Math.max(this.width - 1, ...this.numeric); column++) {
      const standIn = (this.numeric.length === 2 && "xy"[this.numeric.indexOf(column)]) || filled(story.words.column, { number: column + 1 });
      const title = given[column] || standIn;
      titles.push(titles.includes(title) ? `${title} (${column + 1})` : title);
    }
    return titles;
  }

  checkShape() {
    // With such a separator, one too many or too few would shift the cells after it.
    const needed = this.numeric.length > 2 || this.numeric[0] > 0 ? Math.max(...this.numeric) + 1 : 0;
    const odd = this.isLoose && this.rows.find((row) => widthOf(row) > this.width || (row.cells.length < needed && row !== this.rows.at(-1)));
    if (odd) throw new ReadingFault("badWidth", { line: odd.line }, odd);
    if (this.rows.length === 2 && this.numeric.length > 3) throw new ReadingFault("inRows");
    if (this.numeric.length > 1) return;
    const row = this.rows.find((each) => each.cells.length > 1);
    const cell = row?.cells.find((each) => !isNumber(each) && !isMissing(each));
    throw row && cell ? new ReadingFault("badCell", { line: row.line, cell: cell.text }, cell) : new ReadingFault("oneColumn");
  }

  /** @returns {DecimalMark} The one that the cells show, or failing that the likelier. */
  decimalMark() {
    const cells = this.rows.flatMap((row) => this.numeric.map((column) => row.cells[column])).filter(isNumber);
    /** @param {DecimalMark} other */
    const rulesOut = (other) => cells.some((cell) => Number.isNaN(numberIn(cell.text, other)));
    const [hasPoints, hasCommas, doubtful] = [rulesOut(","), rulesOut("."), cells.find(isDoubtful)];
    const usual = this.separator === "," ? "." : this.separator === ";" ? "," : DECIMAL_SIGN;
    const written = doubtful && (doubtful.text.includes(",") ? "," : ".");
    const shown = hasPoints !== hasCommas && (hasPoints ? "." : ",");
    const mark = this.chosenMark || shown || (this.separator === "," ? "." : (written ?? usual));
    if (!doubtful) return shown || mark;
    if (written !== mark) this.doubt = filled(story.words.takenAsWhole, { cell: doubtful.text, whole: numberIn(doubtful.text, mark) });
    else if (shown !== mark && (mark !== usual || hasPoints || hasCommas)) this.doubt = filled(story.words.takenAs, { cell: doubtful.text });
    return mark;
  }

  /** The titles of the columns of numbers. One that merely numbers the rows comes last. */
  get choices() {
    const titles = this.numeric.map((column) => this.titles[column]);
    return this.hasRowNumbers ? [...titles.slice(1), titles[0]] : titles;
  }

  get hasRowNumbers() {
    if (this.numeric.length < 3 || this.numeric[0] > 0) return false;
    const first = Number(this.rows[0]?.cells[0].text);
    const isCounting = first <= 1 && this.rows.every((row, at) => Number(row.cells[0].text) === first + at);
    const isUntitled = this.hasTitle?.[1] && !this.hasTitle[0];
    return isUntitled || ROW_NUMBER_TITLE.test(this.titles[0]) || (isCounting && !PREDICTOR_TITLE.test(this.titles[0]));
  }

  /**
   * The rows that have a value under each of these titles.
   * @param {string[]} titles
   * @returns {{points: TablePoint[], notes: string[]}}
   */
  pointsUnder(titles) {
    const columns = titles.map((title) => this.titles.indexOf(title));
    // Text beside an empty cell is no missing value: it may be the heading of another table.
    const all = this.rows.map((row) => ({ row, numbers: columns.map((column) => (isMissing(row.cells[column]) ? NaN : this.valueOf(row, column))) }));
    const incomplete = all.filter(({ numbers }) => numbers.some(Number.isNaN)).map(({ row }) => row);
    const points = all
      .filter(({ row }) => !incomplete.includes(row))
      .map(({ row, numbers }) => ({ row, values: new Map(titles.map((title, at) => [title, numbers[at]])) }));
    const isNumbered = this.hasRowNumbers && !columns.includes(0);
    const unused = this.titles.filter((title, at) => !titles.includes(title) && (at > 0 || !isNumbered) && (this.numeric.includes(at) || this.hasTitle?.[at]));
    const notes = [...(isNumbered ? [story.words.rowNumbers] : []), ...this.notes];
    if (unused.length) notes.unshift(filled(story.words.unused, { titles: unused.join(", ") }));
    if (incomplete.length) notes.push(filled(story.words.incomplete, { lines: lineList(incomplete) }));
    return { points, notes };
  }

  /** @type {(row: CellRow, column: number) => number} */
  valueOf = (row, column) => {
    const cell = row.cells[column];
    const usual = numberIn(cell.text, this.mark);
    const value = Number.isNaN(usual) ? numberIn(cell.text, this.mark === "." ? "," : ".") : usual;
    if (!(Math.abs(value) <= LARGEST_NUMBER)) throw new ReadingFault("badCell", { line: row.line, cell: cell.text }, cell);
    return value;
  };

  /** @param {number} value */
  written(value) {
    const text = forPrograms(value).replace(".", this.mark);
    return text.includes(this.separator) ? `"${text}"` : text;
  }

  /** @type {(row: CellRow, values: Map<string, number>) => string} */
  withMoved = (row, values) =>
    row.cells.reduceRight((text, cell, column) => {
      const value = values.get(this.titles[column]);
      return value === undefined ? text : text.slice(0, cell.start) + this.written(value) + text.slice(cell.end);
    }, this.text);

  /** @param {Map<string, number>} values */
  withAdded(values) {
    const cells = this.titles.map((title, column) => {
      const value = values.get(title) ?? (!column && this.hasRowNumbers ? this.rows.length + Number(this.rows[0].cells[0].text) : NaN);
      return Number.isNaN(value) ? (this.separator === " " ? "NA" : "") : this.written(value);
    });
    const end = this.rows.at(-1)?.end ?? this.text.trimEnd().length;
    return this.text.slice(0, end) + (end ? "\n" : "") + cells.join(this.separator) + this.text.slice(end);
  }

  /** @param {CellRow} row */
  without(row) {
    return this.text.slice(0, row.start) + this.text.slice(row.end + 1);
  }

  /** @param {string} text whose rows become columns */
  static turned(text) {
    const rows = rowsOfCells(text).rows.filter((row) => row.cells.some(isNumber));
    return rows[0].cells.map((_, column) => rows.map((row) => row.cells[column]?.text ?? "").join("\t") + "\n").join("");
  }
}
