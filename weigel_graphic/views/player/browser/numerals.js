/* exported rounded, forPrograms, typed, spelled, parsed, filled */
/* Numbers as text and back, and sentences with blanks. */

const DECIMAL_SIGN = document.documentElement.lang === "de" ? "," : ".";

/** @type {(value: number, digits: number) => number} */
const rounded = (value, digits) => Number(value.toPrecision(digits));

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

/** @param {string} text with a decimal point or comma. Anything else gives NaN. */
function parsed(text) {
  const plain = text.trim().replaceAll("−", "-").replace(",", ".");
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

/** @type {(sentence: string, values: Record<string, string | number>) => string} */
const filled = (sentence, values) => sentence.replace(/\{(\w+)\}/g, (_, name) => String(values[name]));
