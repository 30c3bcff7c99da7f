/* exported LiveEquations */
/* The user's equations as they are changed, and the same equations as the sheets have them: left · given · right. */

/** @type {(one: Rows, other: Rows, factor: number) => Rows} */
const added = (one, other, factor) => one.map((row, at) => row.map((value, column) => value + factor * other[at][column]));

class LiveEquations {
  /** @param {LiveRecord} record */
  constructor(record) {
    this.record = record;
    this.size = record.names.length;
    this.given = record.given;
    // Where a mark mixes several coefficients, they cancel. So only their changes since this pair are multiplied out.
    this.known = { given: record.given, drawn: record.drawn };
  }

  /** @type {(given: Rows, drawn: Rows) => void} */
  set = (given, drawn) => {
    this.given = given;
    this.known = { given, drawn };
  };

  get drawn() {
    const { left, right, mixed } = this.record;
    if (!mixed) return product(left, this.given, right);
    return added(this.known.drawn, product(left, added(this.given, this.known.given, -1), right), 1);
  }

  /** @param {number[]} onSheets the sheets' unknowns */
  inUsersTerms(onSheets) {
    // A sheet without an answer spoils only the unknowns that it has a part in.
    return this.record.right.slice(0, -1).map((row) => dot(onSheets.map((value, at) => (row[at] ? value : 0)), row));
  }

  get checked() {
    return this.record.mixed ? this.inUsersTerms(numericCheck(this.drawn)) : numericCheck(this.given);
  }

  /** @type {(row: number, column: number, mirrored: boolean) => Rows} A table with 1 in that cell, and 0 elsewhere. */
  oneAt = (row, column, mirrored) =>
    this.given.map((each, at) => each.map((_, other) => Number((at === row && other === column) || (mirrored && at === column && other === row))));

  /** @type {(row: number, column: number, value: number) => void} Symmetric equations stay symmetric. */
  type = (row, column, value) => {
    const cells = this.oneAt(row, column, this.record.symmetric);
    this.given = this.given.map((each, at) => each.map((old, other) => (cells[at][other] ? value : old)));
  };

  /**
   * Moves one mark and no other, to where the user's own coefficient is a round number.
   * @param {LengthRecord} mark
   * @param {number} millimetres from A
   * @param {number} resolution the millimetres that the hand can tell apart
   */
  moveMark({ row, column, unit }, millimetres, resolution) {
    const { undoLeft, undoRight, equationOf, unknownOf, symmetric, mixed } = this.record;
    const [equation, unknown, drawn] = [equationOf[row], unknownOf[column], this.drawn];
    const onSheets = this.oneAt(row, column, symmetric);
    const forUser = product(undoLeft, onSheets, undoRight);
    const gain = mixed ? 1 : undoLeft[equation][row] * undoRight[column][unknown];
    const step = 10 ** Math.floor(Math.log10(Math.abs((gain * resolution) / unit)));
    const value = rounded(Math.round((gain * millimetres) / unit / step) * step, 14);
    if (!mixed) return this.type(equation, unknown, value);
    const change = value - drawn[row][column];
    this.set(added(this.given, forUser, change), added(drawn, onSheets, change));
  }

  /** For `weigel solve`. */
  get text() {
    const { names, typedNames, symmetric } = this.record;
    const renamed = typedNames.flatMap((unknown, at) => (unknown === names[at] ? [] : [filled(story.words.standsFor, { unknown, name: JSON.stringify(names[at]) })]));
    const lines = this.given.map((row) => {
      const terms = row.map((value, at) => `${value < 0 ? "-" : "+"} ${forPrograms(Math.abs(value))}${at < this.size ? `*${typedNames[at]}` : ""}`);
      return `${terms.join(" ").replace(/^\+ /, "").replace(/^- /, "-")} = 0`;
    });
    return [`kind: ${symmetric ? "normal" : "linear"}`, ...renamed.map((line) => `# ${line}`), ...lines, ""].join("\n");
  }
}
