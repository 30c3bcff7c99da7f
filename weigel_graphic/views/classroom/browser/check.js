"use strict";
// Judges typed readings from their misclosures. The rules are those of worksheet/typed_values.py and tolerance.py.

/** @typedef {[bigint, bigint]} Ratio  A numerator, and a positive denominator. */
/** @typedef {{number: Ratio, isLength: boolean, text: string, isExact?: boolean}} Entry */
/** @typedef {{absolute: string[], whitening: number[][], limit: number, free: number[][]}} Variant */
/**
 * @typedef {object} ClassData
 * @property {string[][]} matrix
 * @property {string[][]} left  From misclosures to the terms that are laid off.
 * @property {string[][]} toRead  From the user's unknowns to those of the sheets, and back.
 * @property {string[][]} toUsers
 * @property {string[]} start  The unknowns at O.
 * @property {string[]} factors  What a millimetre of each reading is worth.
 * @property {number} scale
 * @property {number[]} scales  The round scales of one decade.
 * @property {number} omega  The teacher's scale for the next pass, or 0.
 * @property {number[][]} response  From the marks laid off to the readings.
 * @property {number[][]} reaches  A sheet, a side of it, and how far some point goes there for each mark.
 * @property {{unknown: number, name: string, mark: string, reads: string}[]} sheets
 * @property {number} mostRounding
 * @property {number} sweeps
 * @property {Variant[]} variants
 * @property {Record<string, string>} words
 * @property {string} language
 */

/** @param {string} id */
const element = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
/** @type {ClassData} */
const data = JSON.parse(element("data").textContent ?? "");
const fields = /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll("[data-reading]")]);
const MM_PER_CM = 10;

// Misclosures are small differences of large terms, so they are worked out exactly.

/** @type {Ratio} */
const ZERO = [0n, 1n];
/** @type {(one: Ratio, other: Ratio) => Ratio} */
const plus = ([a, b], [c, d]) => (b === d ? [a + c, b] : [a * d + c * b, b * d]);
/** @type {(one: Ratio, other: Ratio) => Ratio} */
const times = ([a, b], [c, d]) => [a * c, b * d];
/** @type {(power: number) => Ratio} */
const tenTo = (power) => (power < 0 ? [1n, 10n ** BigInt(-power)] : [10n ** BigInt(power), 1n]);
/** @type {(matrix: string[][], column: Ratio[]) => Ratio[]} */
const applied = (matrix, column) =>
  matrix.map((row) => row.reduce((sum, cell, at) => plus(sum, times(ratio(cell), column[at])), ZERO));
/** @type {(one: number[], other: number[]) => number} */
const dot = (one, other) => one.reduce((sum, each, at) => sum + each * other[at], 0);

/** @param {string} text  Such as -1.25, 3e-7 or 1/3. @returns {Ratio} */
function ratio(text) {
  const [decimal, below = "1"] = text.split("/");
  const [digits, power = "0"] = decimal.split("e");
  const [whole, part = ""] = digits.split(".");
  return times([BigInt(whole + part), BigInt(below)], tenTo(Number(power) - part.length));
}

/** @param {Ratio} number */
function float([above, below]) {
  const shift = 20 + String(below).length - String(above).length;
  const [a, b] = times([above, below], tenTo(shift));
  return Number(`${a / b}e${-shift}`);
}

/** @param {string} typed @returns {Entry | null} */
function entryIn(typed) {
  const plain = typed.normalize("NFKC").trim().toLowerCase().replace(/^[−–]/, "-").replace(",", ".");
  const match = /^([+-]?)\s*((?:\d{1,30}\.?\d{0,30}|\.\d{1,30})(?:e[+-]?\d\d?)?)\s*(mm|cm)?$/.exec(plain);
  if (!match) return null;
  const numeral = match[1].replace("+", "") + match[2];
  const unit = match[3] ?? (element("millimetres").checked ? "mm" : "");
  const number = times(ratio(numeral), tenTo(unit === "cm" ? 1 : 0));
  return { number, isLength: unit !== "", text: `${numeral} ${unit}`.trim() };
}

/** Half a unit of the last digit, of at least three. @param {Entry} entry @returns {Ratio} */
function roundingOf({ number, isLength, isExact }) {
  /** @param {Ratio} each */
  const isWhole = ([above, below]) => above % below === 0n;
  if (isLength) return isWhole(number) ? [1n, 4n] : ZERO;
  if (isExact || number[0] === 0n) return ZERO;
  let power = Math.floor(Math.log10(Math.abs(float(number)))) - 2;
  while (!isWhole(times(number, tenTo(-power)))) power--;
  return times(tenTo(power), [1n, 2n]);
}

/** Whether the sheets give this unknown only through a reduced one. @param {number} at */
const isReduced = (at) => data.toUsers[at].some((cell, column) => column !== at && cell !== "0");

/** @param {Entry[]} entries @param {Variant} variant */
function misclosuresOf(entries, variant) {
  const atO = applied(data.toRead, data.start.map(ratio));
  let values = entries.map(({ number, isLength }, at) =>
    isLength ? plus(atO[at], times(number, ratio(data.factors[at]))) : number,
  );
  if (entries.some((entry, at) => entry.isLength && isReduced(at))) values = applied(data.toUsers, values);
  return applied(data.matrix, values).map((sum, at) => plus(sum, ratio(variant.absolute[at])));
}

/** As they are laid off at 1 cm per unit, in millimetres. @param {Ratio[]} misclosures */
const marksOf = (misclosures) => applied(data.left, misclosures).map((term) => float(term) * MM_PER_CM);

/** @param {Entry[]} entries @param {Variant} variant */
function passes(entries, variant) {
  /** @param {Entry[]} typed */
  function errorsOf(typed) {
    const marks = marksOf(misclosuresOf(typed, variant));
    return data.response.map((row) => dot(row, marks) * data.scale);
  }
  const errors = errorsOf(entries);
  const moves = entries.flatMap((entry, at) => {
    const rounded = { ...entry, number: plus(entry.number, roundingOf(entry)) };
    const move = errorsOf(entries.map((each, place) => (place === at ? rounded : each))).map((mm, sheet) => mm - errors[sheet]);
    const longest = Math.max(...move.map(Math.abs));
    const share = Math.min(1, data.mostRounding / longest);
    return longest > 1e-6 ? [variant.whitening.map((row) => dot(row, move) * share)] : [];
  });
  let rest = variant.whitening.map((row) => dot(row, errors));
  const shares = moves.map(() => 0);
  for (let sweep = 0; sweep < data.sweeps; sweep++) {
    moves.forEach((move, at) => {
      const share = Math.min(1, Math.max(-1, shares[at] + dot(move, rest) / dot(move, move)));
      rest = rest.map((each, sheet) => each - (share - shares[at]) * move[sheet]);
      shares[at] = share;
    });
  }
  return dot(rest, rest) <= variant.limit;
}

/** The largest round scale at which a pass with these marks stays on the sheets. @param {number[]} marks @param {Variant} variant */
function nextScale(marks, variant) {
  const fullness = Math.max(...data.reaches.map(([sheet, side, ...row]) => dot(row, marks) / variant.free[side][sheet]));
  if (data.omega && data.omega * fullness <= 1) return data.omega;
  const below = data.scales.map((step) => step * 10 ** Math.floor(1e-12 - Math.log10(step * fullness)));
  return Math.max(...below);
}

/** @param {string} numeral */
const spelled = (numeral) => numeral.replace("-", "−").replace(".", data.language === "de" ? "," : ".");
/** @param {number} number */
const shown = (number) => spelled(String(Number(number.toPrecision(10))));

/** @param {string} id @param {string[][]} rows */
function fill(id, rows) {
  const body = /** @type {HTMLTableSectionElement} */ (document.getElementById(id));
  body.replaceChildren();
  for (const cells of rows) {
    const row = body.insertRow();
    for (const cell of cells) row.insertCell().textContent = cell;
  }
}

/** A row of answers.csv. A spreadsheet would run a name that starts like a formula. @param {Entry[]} entries */
function lineOf(entries) {
  const name = element("name").value.trim().replace(/^[=+\-@]/, "'$&");
  const cell = /[",;]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
  return [cell, element("variant").value, ...entries.map((entry) => entry.text)].join(",");
}

/** Whether the sheets' own values were typed in place of the model's. @param {Entry[]} entries @param {Variant} variant */
function looksReduced(entries, variant) {
  if (entries.some((entry) => entry.isLength)) return false;
  const numbers = applied(data.toUsers, entries.map((entry) => entry.number));
  return passes(entries.map((entry, at) => ({ ...entry, number: numbers[at], isExact: true })), variant);
}

/** @param {Entry[]} entries @param {Variant} variant */
function showResults(entries, variant) {
  const misclosures = misclosuresOf(entries, variant);
  const isClosed = misclosures.every(([above]) => above === 0n);
  if (isClosed) tell(data.words.closed, "passed");
  else if (passes(entries, variant)) tell(data.words.passed, "passed");
  else tell(`${data.words.failed} ${looksReduced(entries, variant) ? data.words.reduced : data.words.advice}`, "failed");
  element("line").value = lineOf(entries);
  fill("misclosures", misclosures.map((each, at) => [String(at + 1), shown(float(each))]));
  element("next").hidden = isClosed;
  const marks = marksOf(misclosures);
  const omega = nextScale(marks, variant);
  const rows = data.sheets.map(({ unknown, name, mark, reads }, sheet) => {
    const length = (marks[sheet] > 0 ? "+" : "") + spelled((marks[sheet] * omega).toFixed(1));
    return [name, mark, length, reads, shown((float(ratio(data.factors[unknown])) * data.scale) / omega)];
  });
  fill("marks", isClosed ? [] : rows);
}

/** @param {string} text @param {"" | "passed" | "failed"} verdict */
function tell(text, verdict = "") {
  element("verdict").textContent = text;
  element("verdict").className = verdict;
  element("results").hidden = !verdict;
}

function update() {
  const inMillimetres = element("millimetres").checked;
  const typed = fields.map((field) => entryIn(field.value));
  const isUnreadable = fields.map((field, at) => field.value.trim() !== "" && !typed[at]);
  for (const { unknown, reads } of data.sheets) {
    const field = fields[unknown];
    field.setAttribute("aria-invalid", String(isUnreadable[unknown]));
    /** @type {Element} */ (field.previousElementSibling).textContent = inMillimetres ? reads : (field.dataset.reading ?? "");
    /** @type {Element} */ (field.nextElementSibling).textContent = inMillimetres ? "mm" : "";
  }
  const variant = data.variants[Number(element("variant").value) - 1];
  const entries = typed.filter((entry) => entry !== null);
  const forms = new Set(entries.filter((_, at) => isReduced(at)).map((entry) => entry.isLength));
  if (!variant) tell(data.words.choose);
  else if (isUnreadable.includes(true)) tell(data.words.unreadable);
  else if (entries.length < fields.length) tell(data.words.incomplete);
  else if (forms.size > 1) tell(data.words.mixed);
  else showResults(entries, variant);
}

element("form").addEventListener("input", update);
element("form").addEventListener("change", update);
element("copy").addEventListener("click", () => {
  element("line").select();
  // Where the browser forbids it, the line is at least selected.
  navigator.clipboard?.writeText(element("line").value).catch(() => {});
});
update();
