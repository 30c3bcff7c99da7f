/* exported TypedEquations, equationsText, typedNames, equationsFile */
/* Typed equations: square ones are drawn as they stand, and more than that are observation equations. */

const UNKNOWN_NAME = "\\p{L}[\\p{L}\\p{Nd}₀-₉_]*";
const FACTOR = "(?:\\d+(?:[.,]\\d+)?\\.?|[.,]\\d+)(?:[eE][+-]?\\d+)?";
// Signs; a number, which may be a fraction; a name; and a divisor.
const TERM = new RegExp(`\\s*((?:[-+−–]\\s*)*)(?:(${FACTOR})(?:\\s*/\\s*(${FACTOR}))?(?:\\s*[*·×](?=\\s*\\p{L}))?)?\\s*(?:(${UNKNOWN_NAME})(?:\\s*/\\s*(${FACTOR}))?)?\\s*`, "uy");

/** @param {string[]} names which become x1, x2, … unless all can be typed */
const typedNames = (names) => (names.every((name) => new RegExp(`^${UNKNOWN_NAME}$`, "u").test(name)) ? names : names.map((_, at) => `x${at + 1}`));

/** @type {(rows: Rows, names: string[], times?: string) => string} */
const equationsText = (rows, names, times = " ") =>
  rows
    .map((row) => row.map((value, at) => `${value < 0 ? "-" : "+"} ${forPrograms(Math.abs(value))}${at < names.length ? times + names[at] : ""}`))
    .map((terms) => `${terms.join(" ").replace(/^\+ /, "").replace(/^- /, "-")} = 0\n`)
    .join("");

/** @type {(rows: Rows, names: string[], kind: string) => string} For `weigel solve`. */
const equationsFile = (rows, names, kind) => {
  const typeable = typedNames(names);
  const renamed = typeable === names ? [] : names.map((name, at) => `# ${filled(story.words.standsFor, { unknown: typeable[at], name: JSON.stringify(name) })}\n`);
  return `kind: ${kind}\n${renamed.join("")}${equationsText(rows, typeable, "*")}`;
};

/**
 * The factor of each name on one line, with all terms brought to the left. The absolute term has the empty name.
 * @param {string} text of the line
 * @param {number} line its number
 * @param {number} start its place in the whole text
 */
function termsOf(text, line, start) {
  const sides = text.split("=");
  if (sides.length !== 2) throw new ReadingFault("noEquals", { line }, { start, end: start + text.length });
  /** @type {Map<string, number>} */
  const factors = new Map();
  sides.forEach((side, isRight) => {
    let at = 0;
    do {
      TERM.lastIndex = at;
      const [whole, signs, number, over, name, divisor] = TERM.exec(side) ?? [""];
      const factor = parsed(number ?? "1") / parsed(over ?? "1") / parsed(divisor ?? "1");
      if (!(number ?? name) || (at && !signs) || !(factor <= LARGEST_NUMBER ** 3)) {
        const [from, rest] = [start + (isRight ? sides[0].length + 1 : 0) + at, side.slice(at).trimEnd()];
        throw new ReadingFault("badEquation", { line, cell: rest.trim() || text.trim() }, rest ? { start: from, end: from + rest.length } : { start, end: start + text.length });
      }
      const minuses = (signs.match(/[-−–]/g)?.length ?? 0) + isRight;
      factors.set(name ?? "", (factors.get(name ?? "") ?? 0) + (minuses % 2 ? -factor : factor));
      at += whole.length;
    } while (at < side.length);
  });
  return factors;
}

/** @implements {LiveProblem} */
class TypedEquations {
  /**
   * @param {string} text
   * @param {StartRecord} own the problem that it began as, which may have more unknowns than can be typed anew
   */
  constructor(text, own) {
    const equations = [];
    let start = 0;
    for (const [at, line] of text.split("\n").entries()) {
      const [bare] = line.split("#");
      if (bare.trim() && !/^\s*kind:/.test(bare)) equations.push(termsOf(bare.replace(/[;,]\s*$/, ""), at + 1, start));
      start += line.length + 1;
    }
    this.typed = [...new Set(equations.flatMap((factors) => [...factors.keys()]))].filter(Boolean);
    const isOwn = this.typed.join() === typedNames(own.names).join();
    this.names = this.shownNames = isOwn ? own.names : this.typed;
    const [count, size, most] = [equations.length, this.names.length, story.live?.mostPoints ?? 0];
    const blanks = { count, names: this.typed.join(", ") || "–" };
    if (size > MOST_TYPED && !isOwn) throw new ReadingFault("tooWide", { count: size, most: MOST_TYPED });
    if (count < size || !size) throw new ReadingFault("fewEquations", blanks);
    if (count > most) throw new ReadingFault("tooMany", { count, most });
    this.rows = equations.map((factors) => [...this.typed, ""].map((name) => factors.get(name) ?? 0));
    this.isSummed = count > size;
    this.symmetric = this.isSummed || this.rows.every((row, at) => this.rows.every((other, column) => row[column] === other[at]));
    const renamed = this.typed.flatMap((unknown, at) => (unknown === this.names[at] ? [] : [filled(story.words.standsFor, { unknown, name: this.names[at] }) + "."]));
    const [cell] = text.match(/\b[1-9]\d{0,2},\d{3}(?!\d)/) ?? [];
    const doubts = cell ? [filled(story.words.takenAs, { cell })] : [];
    this.notes = [...doubts, filled(story.words.readEquations, blanks), ...(this.isSummed ? [story.words.readObservations] : []), ...renamed, ...(isOwn ? own.notes : [])];
  }

  sums() {
    return this.isSummed ? summed(this.rows, this.rows.map(() => 1), this.names.length) : this.rows;
  }

  // Nothing is taken off typed equations.
  centreChoices = () => [Array(this.names.length + 1).fill(0)];
  /** @param {number[]} centres */
  accepts = (centres) => centres.every((centre) => !centre);
  expansion = () => identity(this.names.length + 1);
  meanings = () => this.names.map((name) => ({ name, origin: 0, isText: false }));
  explanation = () => (this.isSummed ? story.words.rowBrackets : "");

  get fileText() {
    return equationsFile(this.rows, this.names, this.isSummed ? "observations" : this.symmetric ? "normal" : "linear");
  }
}
