/* exported dot, product, formulaValue, numericCheck */
/* The arithmetic of the live view: substituting, and the numeric check, which feeds nothing that is drawn. */

/** @type {(one: number[], other: number[]) => number} */
const dot = (one, other) => one.reduce((sum, value, at) => sum + value * other[at], 0);

/** @type {(...tables: Rows[]) => Rows} */
const product = (...tables) => tables.reduce((one, other) => one.map((row) => other[0].map((_, at) => dot(row, other.map((each) => each[at])))));

/** @type {Record<string, (...operands: number[]) => number>} */
const OPERATORS = {
  "+": (one, other) => one + other,
  "-": (one, other) => one - other,
  "*": (one, other) => one * other,
  "/": (one, other) => one / other,
  "^": Math.pow,
  pi: () => Math.PI,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
};

/** @type {(formula: FormulaTree, point: Map<string, number>) => number} */
const formulaValue = (formula, point) => {
  if (typeof formula === "number") return formula;
  if (typeof formula === "string") return point.get(formula) ?? NaN;
  const [operator, ...operands] = formula;
  return OPERATORS[operator](...operands.map((operand) => formulaValue(operand, point)));
};

/**
 * Gauss and Jordan's elimination with exchange of rows. Singular equations give NaN.
 * @param {Rows} equations with the absolute terms last
 */
function numericCheck(equations) {
  const rows = equations.map((row) => ({ values: [...row], sizes: row.map(Math.abs) }));
  for (let at = 0; at < rows.length; at++) {
    /** @param {typeof rows[0]} row */
    const merit = ({ values, sizes }) => (Math.abs(values[at]) > 1e-14 * sizes[at] ? Math.abs(values[at]) / Math.max(...sizes.slice(0, -1)) : 0);
    rows.push(...rows.splice(at).sort((one, other) => merit(other) - merit(one)));
    const pivot = rows[at];
    if (!merit(pivot)) return rows.map(() => NaN);
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row.values[at] / pivot.values[at];
      row.values = row.values.map((value, column) => value - factor * pivot.values[column]);
      // The largest number that went into a cell tells whether what is left of it is more than rounding.
      row.sizes = row.sizes.map((size, column) => Math.max(size, Math.abs(factor * pivot.values[column])));
    }
  }
  return rows.map(({ values }, at) => -values[rows.length] / values[at]);
}
