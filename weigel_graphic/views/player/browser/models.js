/* exported kindOfModel, chosenModel, powerOf, MOST_TYPED */
/* The models that can be fitted to a table: the few that are offered, and the one that came with the data. */

/** @type {Record<string, number[] | undefined>} The powers of x in each. */
const POLYNOMIALS = { line: [0, 1], origin: [1], parabola: [0, 1, 2], cubic: [0, 1, 2, 3] };
const MOST_TYPED = 4;

/** @type {(base: FormulaTree, power: number) => FormulaTree} */
const powerOf = (base, power) => (power > 1 ? ["^", base, power] : power ? base : 1);

/** @param {string} title */
const titleInFormula = (title) => (/^[a-z]\w*$/i.test(title) ? title : `\`${title}\``);

/** @param {ModelRecord} model */
function kindOfModel({ terms, predictors, offset, weight, stdev }) {
  /** @param {string} kind */
  const hasTerms = (kind) => JSON.stringify(POLYNOMIALS[kind]?.map((power) => powerOf(predictors[0], power))) === JSON.stringify(terms);
  return (offset === 0 && weight === null && stdev === null && Object.keys(POLYNOMIALS).find(hasTerms)) || "own";
}

/**
 * @param {string} response
 * @param {string[]} predictors
 * @param {[number: number, base: string, power: number][]} parts for each unknown: its number, and its term
 * @returns {ModelRecord}
 */
function plainModel(response, predictors, parts) {
  const texts = parts.map(([number, base, power]) => `b${number}` + (power ? `*${titleInFormula(base)}` : "") + (power > 1 ? `^${power}` : ""));
  return {
    text: `${titleInFormula(response)} = ${texts.join(" + ")}`,
    names: parts.map(([number]) => `b${number}`),
    columns: [...new Set([...predictors, response])],
    response,
    predictors,
    terms: parts.map(([, base, power]) => powerOf(base, power)),
    offset: 0,
    weight: null,
    stdev: null,
  };
}

/**
 * @param {LiveState} state
 * @param {PointTable} table
 * @param {ModelRecord | null} own which keeps its names for as long as the table has its columns
 */
function chosenModel(state, table, own) {
  const { choices } = table;
  if (own?.columns.every((title) => choices.includes(title)) && state.model === kindOfModel(own)) {
    if (state.model === "own" || (state.x === own.predictors[0] && state.y === own.response)) return own;
  }
  if (state.model === "columns") {
    const measured = choices.slice(0, table.hasRowNumbers ? -1 : undefined);
    const y = choices.includes(state.y) ? state.y : measured[measured.length - 1];
    const others = measured.filter((title) => title !== y);
    if (others.length >= MOST_TYPED) throw new ReadingFault("tooWide", { count: others.length + 1, most: MOST_TYPED });
    return plainModel(y, others, ["", ...others].map((title, at) => [at, title, Number(at > 0)]));
  }
  const [x, y] = [state.x, state.y].every((title) => choices.includes(title)) ? [state.x, state.y] : choices;
  return plainModel(y, [x], (POLYNOMIALS[state.model] ?? [0, 1]).map((power) => [power, x, power]));
}
