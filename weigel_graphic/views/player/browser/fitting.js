/* exported FittedPoints */
/* Points and their model, set up for the sheets: round values are taken off, and the sums are formed. Nothing is solved. */

// In standard deviations: how far from the mean a round value may lie, and how far zero may.
const [CENTRE_OF_A_LINE, CENTRE_OF_POWERS] = [{ round: 1.2, zero: 2.5 }, { round: 0.6, zero: 0.8 }];
const MOST_CENTRES = 5;
// Digits that may cancel in the printed equation.
const MOST_CANCELLED = 5;

/**
 * Round values near the middle of some numbers, the roundest first.
 * @param {number[]} values
 * @param {{round: number, zero: number}} reach
 */
function roundCentres(values, reach) {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const spread = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
  if (!(spread > 1e-14 * Math.abs(mean))) return [0];
  const centres = new Set(Math.abs(mean) < reach.zero * spread ? [0] : []);
  for (let step = 10 ** Math.ceil(Math.log10(Math.abs(mean) + spread)); step > spread / 100; step /= 10) {
    for (const part of [step, step / 2]) {
      const near = [Math.floor(mean / part), Math.ceil(mean / part)].map((count) => rounded(count * part, 15) + 0);
      for (const centre of near) if (Math.abs(centre - mean) <= reach.round * spread) centres.add(centre);
    }
  }
  return [...centres].slice(0, MOST_CENTRES);
}

/** @type {(count: number, chosen: number) => number} */
const binomial = (count, chosen) => (chosen ? (binomial(count - 1, chosen - 1) * count) / chosen : 1);

/** @implements {LiveProblem} */
class FittedPoints {
  symmetric = true;
  isSummed = true;

  /**
   * @param {PointTable} table
   * @param {ModelRecord} model
   */
  constructor(table, model) {
    this.table = table;
    this.model = model;
    this.names = model.names;
    this.shownNames = model.names.map(subscripted);
    this.predictor = model.predictors.length === 1 && model.predictors[0] !== model.response ? model.predictors[0] : null;
    const { points, notes } = table.pointsUnder(model.columns);
    this.points = points;
    this.notes = [filled(story.words.readPoints, { count: points.length, response: model.response, predictors: model.predictors.join(", ") }), ...notes];
    this.constant = model.terms.indexOf(1);
    /** Each term as a power of something. Without all its lower powers, that is the term itself. */
    this.powers = model.terms.map((term) => {
      const [base, power] = Array.isArray(term) && term[0] === "^" && Number.isInteger(term[2]) ? [term[1], Number(term[2])] : [term, 1];
      const places = Array.from({ length: Math.max(power, 0) }, (_, lower) => this.placeOf(powerOf(base, lower)));
      return power > 0 && !places.includes(-1) ? { base, power, places } : { base: term, power: 1, places: [this.constant] };
    });
    const bad = points.find((point) => !this.allows(point.values));
    if (bad) throw new ReadingFault("badPoint", { line: bad.row.line }, bad.row);
    this.weights = points.map((point) => this.weight(point.values));
  }

  /** @param {FormulaTree} term */
  placeOf(term) {
    return this.model.terms.findIndex((each) => JSON.stringify(each) === JSON.stringify(term));
  }

  /** @param {Map<string, number>} values */
  weight(values) {
    const { weight, stdev } = this.model;
    return stdev === null ? formulaValue(weight ?? 1, values) : formulaValue(stdev, values) ** -2;
  }

  /** @param {Map<string, number>} values */
  allows(values) {
    return [...this.row(values, []), this.weight(values)].every((each) => Math.abs(each) <= LARGEST_NUMBER ** 3) && this.weight(values) > 0;
  }

  /**
   * The numbers a, b, …, l of a point's equation.
   * @param {Map<string, number>} values
   * @param {number[]} centres what is taken off the base of each term, and last off the observations
   */
  row(values, centres) {
    const { response, offset } = this.model;
    const terms = this.powers.map(({ base, power }, at) => (formulaValue(base, values) - (centres[at] ?? 0)) ** power);
    return [...terms, (centres[terms.length] ?? 0) - (formulaValue(response, values) - formulaValue(offset, values))];
  }

  /** @param {number[]} centres */
  sums(centres) {
    return summed(this.points.map((point) => this.row(point.values, centres)), this.weights, this.names.length);
  }

  /** Only a model with a constant stays the same when something is taken off. */
  centreChoices() {
    const size = this.names.length;
    if (this.constant < 0 || !this.points.length) return [Array(size + 1).fill(0)];
    const lists = this.powers.map(({ base }, at) => {
      const hasPowers = this.powers.some((other) => other.power > 1 && other.places[1] === this.placeOf(base));
      const values = this.points.map((point) => formulaValue(base, point.values));
      return at === this.constant ? [0] : roundCentres(values, hasPowers ? CENTRE_OF_POWERS : CENTRE_OF_A_LINE);
    });
    const levels = roundCentres(this.points.map((point) => -this.row(point.values, [])[size]), CENTRE_OF_A_LINE);
    const ranks = Array.from({ length: Math.max(...lists.map((list) => list.length)) }, (_, rank) => rank);
    return ranks.flatMap((rank) => levels.map((level) => [...lists.map((list) => list[rank] ?? list[0]), level]));
  }

  /** @param {number[]} centres which may come from the address */
  accepts(centres) {
    if (this.constant < 0) return centres.every((centre) => !centre);
    return !centres[this.constant] && this.powers.every(({ power, places }, at) => power === 1 || centres[at] === centres[places[1]]);
  }

  /**
   * By the binomial theorem. With a 1 after them, the user's unknowns are this table times the reduced ones.
   * @param {number[]} centres
   */
  expansion(centres) {
    const table = identity(centres.length);
    if (this.constant < 0) return table;
    this.powers.forEach(({ power, places }, column) => {
      if (column === this.constant) return;
      places.forEach((row, lower) => (table[row][column] = binomial(power, lower) * (-centres[column]) ** (power - lower)));
    });
    table[this.constant][centres.length - 1] = centres[centres.length - 1];
    return table;
  }

  /**
   * What the unknown of each sheet means, and the value that O stands for.
   * @param {number[]} centres
   * @returns {Meaning[]}
   */
  meanings(centres) {
    const table = this.expansion(centres);
    return this.shownNames.map((name, at) => {
      const origin = at === this.constant ? centres[centres.length - 1] : 0;
      if (!table[at].slice(0, -1).some((factor, column) => factor && column !== at)) return { name, origin, isText: false };
      const bases = this.powers.flatMap(({ power }, place) => (power === 1 && place !== this.constant ? [place] : []));
      const blanks = {
        name: shortened(sumText([[1, this.model.response], [-Number(this.model.offset !== 0), formulaText(this.model.offset, true)]])),
        place: bases.map((each) => spelled(centres[each], 15)).join(DECIMAL_SIGN === "," ? "; " : ", "),
        term: shortened(this.reducedTerm(at, centres), 24),
      };
      const isSlope = this.powers[at].power === 1 && bases.length === 1;
      return { name: filled(story.words[at === this.constant ? "valueAt" : isSlope ? "slopeAt" : "factorOf"], blanks), origin, isText: true };
    });
  }

  /** @type {(at: number, centres: number[], isFactor?: boolean) => string} Such as (year − 2000)². */
  reducedTerm = (at, centres, isFactor = false) => {
    const { base, power } = this.powers[at];
    return formulaText(powerOf(centres[at] ? [centres[at] > 0 ? "-" : "+", base, Math.abs(centres[at])] : base, power), isFactor && power === 1);
  };

  /** @param {number[]} centres */
  explanation(centres) {
    const letters = this.powers.map((_, at) => `${"abcdef"[at]} = ${this.reducedTerm(at, centres)}`);
    const { response, offset, weight, stdev } = this.model;
    letters.push(`l = ${sumText([[centres[centres.length - 1], ""], [Number(offset !== 0), formulaText(offset)], [-1, response]])}`);
    const sentence = filled(story.words.brackets, { letters: letters.join("; ") });
    return weight === null && stdev === null ? sentence : `${sentence} ${story.words.weighted}`;
  }

  /**
   * To 6 digits of the curve, although far from zero it is a small difference of large terms.
   * @param {number[]} answer
   * @param {number[]} read the reduced unknowns, which serve where too many digits would cancel
   * @param {number[]} centres
   */
  equation(answer, read, centres) {
    const { response, terms, offset } = this.model;
    const largest = boxAround(this.points.map(({ values }) => [Math.max(...terms.map((term, at) => Math.abs(answer[at] * formulaValue(term, values)))), Math.abs(formulaValue(response, values))]));
    const cancelled = Math.max(Math.round(Math.log10(largest[2] / largest[3])), 0) || 0;
    /** @type {[number, string][]} */
    const parts = terms.map((term, at) => {
      if (cancelled > MOST_CANCELLED) return [read[at], term === 1 ? "" : this.reducedTerm(at, centres, true)];
      const [factor, rest] = Array.isArray(term) && term[0] === "*" && typeof term[1] === "number" ? [term[1], term[2]] : [1, term];
      return [factor * answer[at], rest === 1 ? "" : formulaText(rest, Array.isArray(rest) && (rest[0] === "+" || rest[0] === "-"))];
    });
    return `${response} = ${sumText([...parts, [Number(offset !== 0), formulaText(offset)]], cancelled > MOST_CANCELLED ? 8 : 6 + cancelled)}`;
  }

  /** A problem file for `weigel solve`. */
  get fileText() {
    const { text, columns, weight, stdev } = this.model;
    // A group's unknown has the name of its column, which a model could not tell apart.
    if (this.names.some((name) => columns.includes(name))) return equationsFile(this.sums([]), this.names, "normal");
    const keys = Object.entries({ model: text, weight, stdev });
    const lines = columns.map((title) => `${JSON.stringify(title)} = [${this.points.map((point) => point.values.get(title)).join(", ")}]`);
    return [...keys.filter(([, value]) => value).map(([key, value]) => `${key} = ${JSON.stringify(value)}`), "", "[data]", ...lines, ""].join("\n");
  }
}
