/* exported ReadingFault, rowsOfCells, numberIn, isNumber, isMissing, isDoubtful */
/* Pasted text as rows of cells, and cells as numbers. Each cell knows its place in the text. */

/** Text that cannot be used. */
class ReadingFault extends Error {
  /**
   * @param {string} key of the sentence that says why
   * @param {Blanks} blanks
   * @param {Stretch | null} stretch of the text that is to blame
   */
  constructor(key, blanks = {}, stretch = null) {
    super(filled(story.words[key], blanks));
    this.key = key;
    this.stretch = stretch;
  }
}

// Commas and spaces also occur inside cells, so they part cells only where the others do not.
const [SURE_SEPARATORS, OTHER_SEPARATORS] = [["\t", ";", "|"], [" ", ","]];
// A # may also be the title of row numbers, or begin a spreadsheet's error such as #DIV/0!.
const COMMENT_LINE = /[ \t]*(?:#(?![,;\t]|N\/A|NV|[A-Z/0]+[!?])|\/\/|% )[^\n]*/y;
// Most cells are of this form, and all are read again at each step of a drag.
const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?$/;
const NUMBER_FORMS = {
  ".": /^[+-]?(?:\d+\.?\d*|\.\d+|[1-9]\d{0,2}(?:[, ']\d{3})+(?:\.\d*)?)(?:e[+-]?\d+)?$/i,
  ",": /^[+-]?(?:\d+(?:,\d+)?|,\d+|[1-9]\d{0,2}(?:[. ']\d{3})+(?:,\d+)?)(?:e[+-]?\d+)?$/i,
};

/** @type {(text: string, mark: DecimalMark) => number} NaN unless it is a number with that decimal mark. */
const numberIn = (text, mark) => {
  if (mark === "." && PLAIN_NUMBER.test(text)) return Number(text);
  const plain = text.replace(/[−–]/g, "-").replace(/\s/g, " ").replaceAll("’", "'");
  if (!NUMBER_FORMS[mark].test(plain)) return NaN;
  return Number(plain.replace(mark === "." ? /[, ']/g : /[. ']/g, "").replace(",", "."));
};

/** @param {Cell | undefined} cell */
const isNumber = (cell) => cell !== undefined && !(Number.isNaN(numberIn(cell.text, ".")) && Number.isNaN(numberIn(cell.text, ",")));

/** @param {Cell | undefined} cell */
const isMissing = (cell) => cell === undefined || /^(?:|n\/?a|nan|null|none|#n\/a|#nv|[-–—.?*]+)$/i.test(cell.text);

/** @param {Cell} cell such as 1,234, which is a number with either decimal mark, but not the same one */
const isDoubtful = (cell) => /^[+−–-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell.text);

/**
 * Without comments and empty rows. A space as the separator stands for any run of blanks.
 * @param {string} text
 * @param {string} separator
 */
function splitCells(text, separator) {
  const [blank, end] = separator === " " ? ["[ \\t]", " \\t"] : [" ", separator];
  const pattern = new RegExp(`(${blank}*)(?:"((?:[^"]|"")*)"(?= *(?:[${end}\\n]|$))|([^${end}\\n]*))`, "y");
  /** @type {CellRow[]} */
  const rows = [];
  for (let [at, line] = [0, 1]; at < text.length; at++, line++) {
    COMMENT_LINE.lastIndex = at;
    if (COMMENT_LINE.test(text)) {
      at = COMMENT_LINE.lastIndex;
      continue;
    }
    /** @type {CellRow} */
    const row = { line, start: at, end: at, cells: [] };
    for (; ; at++) {
      pattern.lastIndex = at;
      const [whole, blanks, quoted, bare] = pattern.exec(text) ?? [""];
      const content = quoted?.replaceAll('""', '"') ?? bare;
      if (content || separator !== " ") row.cells.push({ text: content.trim(), start: at + blanks.length, end: at + whole.length });
      line += content.split("\n").length - 1;
      at += whole.length;
      while (separator !== " " && text[at] === " ") at++;
      if (at >= text.length || text[at] === "\n") break;
    }
    if (row.cells.some((cell) => cell.text)) rows.push({ ...row, end: at });
  }
  return rows;
}

/** @param {string} text which is parted by the separator that gives the most rows with two numbers */
function rowsOfCells(text) {
  const splits = [...SURE_SEPARATORS, ...OTHER_SEPARATORS]
    .filter((separator) => text.includes(separator))
    .map((separator) => {
      const rows = splitCells(text, separator);
      const count = rows.filter((row) => row.cells.filter(isNumber).length > 1).length;
      // Without any numbers yet, the titles decide.
      const merit = count || rows.filter((row) => row.cells.length > 1).length / (rows.length + 1) / 4;
      return { separator, rows, merit: SURE_SEPARATORS.includes(separator) ? 2 * merit : merit };
    });
  return splits.sort((one, other) => other.merit - one.merit)[0] ?? { separator: "\t", rows: splitCells(text, "\t") };
}
