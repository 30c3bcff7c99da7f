/* exported LARGEST_NUMBER, rounded, roundedTo, roundBelow, roundValues, forPrograms, typed, spelled, spelledFrom, parsed,
   sumText, subscripted, shortened, filled */
/* Round numbers, numbers as text and back, and sentences with blanks. */

// The sixth power of a larger one, which a cubic needs, would leave floating point.
const LARGEST_NUMBER = 1e40;
/** @type {DecimalMark} */
const DECIMAL_SIGN = document.documentElement.lang === "de" ? "," : ".";

/** @type {(value: number, digits: number) => number} */
const rounded = (value, digits) => Number(value.toPrecision(digits));

/** @type {(value: number, step: number) => number} */
const roundedTo = (value, step) => rounded(Math.round(value / step) * step, 15) + 0;

/** @type {(limit: number, steps: number[]) => number} The largest step times a power of ten within the limit; 1 if there is none. */
const roundBelow = (limit, steps) => {
  if (!(limit > 0 && limit < Infinity)) return 1;
  const [digits, power] = limit.toExponential(10).split("e");
  return Number(`${steps.findLast((step) => step <= Number(digits))}e${power}`);
};

/** @type {(low: number, high: number, most: number) => number[]} For graduating an axis. */
const roundValues = (low, high, most) => {
  const step = roundBelow((2.5 * (high - low)) / Math.max(most, 2), [1, 2, 5]);
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: clamp(last - first + 1, 0, 60) }, (_, at) => rounded((first + at) * step, 15) + 0);
};

/** @param {number} value without the last digit, in which floating point errs */
const forPrograms = (value) => String(rounded(value, 15));

/** @type {(value: number, digits: number) => string} As one would type it. */
const typed = (value, digits) => {
  if (!Number.isFinite(value)) return "–";
  const number = rounded(value, digits);
  return (Math.abs(number) < 10 ** Math.max(digits, 6) ? String(number) : number.toExponential()).replace(".", DECIMAL_SIGN);
};

/** @type {(value: number, digits: number) => string} As it is printed. */
const spelled = (value, digits) => typed(value, digits).replaceAll("-", "−");

/** @type {(origin: number, rest: number, digits: number) => string} Their sum, to so many digits of the rest. */
const spelledFrom = (origin, rest, digits) => spelled(origin + rounded(rest, digits), origin ? 12 : digits);

/** @type {(terms: [factor: number, name: string][], digits?: number) => string} Such as 3 − 2·x + y. */
const sumText = (terms, digits = 15) => {
  const parts = terms.filter(([factor]) => factor !== 0).map(([factor, name]) => {
    const number = spelled(Math.abs(factor), digits);
    return `${factor < 0 ? "−" : "+"} ${number === "1" && name ? name : [number, name].filter(Boolean).join("·")}`;
  });
  return parts.join(" ").replace(/^\+ /, "").replace(/^− /, "−") || "0";
};

/** @param {string} name such as b0 */
const subscripted = (name) => (/^\p{L}\d+$/u.test(name) ? name.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]) : name);

/** @type {(text: string, most?: number) => string} */
const shortened = (text, most = 18) => ([...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text);

/** @param {string} text with a decimal point or comma. Anything else gives NaN. */
function parsed(text) {
  const plain = text.trim().replaceAll("−", "-").replace(",", ".");
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

/** @type {(sentence: string, values: Blanks) => string} */
const filled = (sentence, values) => sentence.replace(/\{(\w+)\}/g, (_, name) => String(values[name]));
