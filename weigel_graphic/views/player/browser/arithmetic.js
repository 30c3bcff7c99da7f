/* exported dot, product, added, transposed, identity, summed, formulaText, formulaValue, numericCheck */
/* The arithmetic of the live view: substituting, and the numeric check, which feeds nothing that is drawn. */

/** @type {(one: number[], other: number[]) => number} */
const dot = (one, other) => one.reduce((sum, value, at) => sum + value * other[at], 0);

/** @type {(...tables: Rows[]) => Rows} */
const product = (...tables) => tables.reduce((one, other) => one.map((row) => other[0].map((_, at) => dot(row, other.map((each) => each[at])))));

/** @type {(one: Rows, other: Rows, factor: number) => Rows} */
const added = (one, other, factor) => one.map((row, at) => row.map((value, column) => value + factor * other[at][column]));

/** @param {Rows} table */
const transposed = (table) => table[0].map((_, column) => table.map((row) => row[column]));

/** @param {number} size */
const identity = (size) => Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, column) => Number(row === column)));

/** @type {(rows: Rows, weights: number[], size: number) => Rows} [paa], [pab], …, [pal], of rows that hold a, b, …, l. */
const summed = (rows, weights, size) =>
  identity(size + 1)
    .slice(0, -1)
    .map((cells, one) => cells.map((_, other) => rows.reduce((sum, row, at) => sum + weights[at] * (row[one] * row[other]), 0)));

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
  atan: Math.atan,
  tanh: Math.tanh,
  abs: Math.abs,
  sign: Math.sign,
};

/** @type {(formula: FormulaTree, point: Map<string, number>) => number} */
const formulaValue = (formula, point) => {
  if (typeof formula === "number") return formula;
  if (typeof formula === "string") return point.get(formula) ?? NaN;
  const [operator, ...operands] = formula;
  return OPERATORS[operator](...operands.map((operand) => formulaValue(operand, point)));
};

/** @type {(formula: FormulaTree, isInner?: boolean) => string} As it is printed; inside another, in brackets. */
const formulaText = (formula, isInner = false) => {
  if (typeof formula === "number") return spelled(formula, 15);
  if (typeof formula === "string") return formula;
  const [operator, ...operands] = formula;
  if (operator === "*" && operands[0] === -1) return `−${formulaText(operands[1], true)}`;
  const parts = operands.map((operand) => formulaText(operand, operands.length > 1));
  if (parts.length < 2) return parts.length ? `${operator}(${parts[0]})` : operator;
  if (operator === "^" && (parts[1] === "2" || parts[1] === "3")) return parts[0] + (parts[1] === "2" ? "²" : "³");
  const text = parts.join({ "*": "·", "-": " − ", "+": " + " }[operator] ?? operator);
  return isInner ? `(${text})` : text;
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
