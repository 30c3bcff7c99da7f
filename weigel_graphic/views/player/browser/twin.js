/* exported showTwin */
/* The computed table beside a sheet. A cell stays empty until its step, and no column is ever cut. */

// The type shrinks to this share before columns are hidden.
const SMALLEST_TABLE_TYPE = 0.8;

/** @param {number} number of the slide */
function showTwin(number) {
  const [holder, cells] = [byId("twin"), story.slides[number].table];
  holder.replaceChildren(...(cells ? [copyOf(`twin-${cells.number}`)] : []));
  byId("columns-hidden").hidden = true;
  const table = holder.querySelector("table");
  if (!cells || !table) return;
  for (const cell of table.querySelectorAll("td")) {
    const key = cell.dataset.cell ?? "";
    cell.classList.toggle("lit", cells.lit.includes(key));
    cell.classList.toggle("used", cells.used.includes(key));
    cell.classList.toggle("waiting", Number(cell.dataset.from) > number);
    if (cells.lit.includes(key)) cell.setAttribute("aria-current", "true");
  }
  const current = /** @type {HTMLTableCellElement | null} */ (table.querySelector(".lit") ?? table.querySelector(".used"));
  fitColumns(holder, table, current?.cellIndex ?? 1);
  reveal(holder, current);
}

/**
 * @param {HTMLElement} holder
 * @param {HTMLTableElement} table
 * @param {number} kept the column from which the hidden ones lie farthest
 */
function fitColumns(holder, table, kept) {
  const excess = () => table.offsetWidth / (holder.clientWidth - 2 * parseFloat(getComputedStyle(holder).paddingLeft));
  if (excess() > 1.005) table.style.fontSize = `${Math.max(SMALLEST_TABLE_TYPE, 0.98 / excess())}em`;
  const columns = [...table.rows[0].cells].slice(1).map((cell) => cell.cellIndex);
  for (const column of columns.sort((one, other) => Math.abs(other - kept) - Math.abs(one - kept)).slice(0, -1)) {
    if (excess() <= 1.005) return;
    for (const row of table.rows) row.cells[column].hidden = true;
    byId("columns-hidden").hidden = false;
  }
}
