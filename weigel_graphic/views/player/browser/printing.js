/* exported preparePrint */
/* The pages that the live view prints: the problem and its answer, then each sheet true to scale. */

// In millimetres. A page this size fits A4 and letter either way round, so no browser shrinks it.
const [PRINTED_WIDTH, PRINTED_HEIGHT, BAR_LENGTH] = [188, 134, 100];
const PIXELS_PER_MM = 5;

/** @type {(parent: Element, height: number, name: string) => SVGSVGElement} */
const paperIn = (parent, height, name) => {
  const svg = svgElement(parent, "svg", name);
  svg.setAttribute("viewBox", `0 0 ${PRINTED_WIDTH * PIXELS_PER_MM} ${height * PIXELS_PER_MM}`);
  Object.assign(svg.style, { width: `${PRINTED_WIDTH}mm`, height: `${height}mm` });
  return svg;
};

/** @type {(page: HTMLElement, view: LiveView, problem: LiveProblem, sheets: ReplayedSheets) => void} */
const printProblem = (page, view, problem, sheets) => {
  htmlElement(page, "h1", view.isAsGiven ? startOf(view.state.start).title : story.words.title);
  htmlElement(page, "p", problem.notes.join(" "));
  if (problem instanceof FittedPoints) {
    const chart = Object.assign(new Chart(paperIn(page, 90, "chart")), { ranges: view.points.chart.ranges });
    chart.drawAxes([PRINTED_WIDTH * PIXELS_PER_MM, 90 * PIXELS_PER_MM], 3.6 * PIXELS_PER_MM, problem);
    chart.draw(view.points.places, view.points.curves, view.state.shown);
    for (const [name, ...ids] of [[story.words.best, "fitted", "squares"], [story.words.mine, "my-equation", "my-squares"]]) {
      const texts = ids.map((id) => byId(id).textContent).filter(Boolean);
      if (texts.length) htmlElement(page, "p", `${name}: ${texts.join("; ")}`);
    }
  }
  const { shownNames } = problem;
  htmlElement(page, "h2", byId("equations-title").textContent ?? "");
  for (const row of view.given) htmlElement(page, "p", `${sumText(row.map((value, at) => [value, shownNames[at] ?? ""]), 10)} = 0`).className = "formula";
  const [drawn, computed] = [sheets.readings, numericCheck(sheets.equations)].map(view.inUsersTerms);
  const rows = shownNames.map((name, at) => [name, spelled(drawn[at], 7), spelled(computed[at], 7)]);
  printTable(page, ["", story.words.drawn, story.words.computed], rows);
  for (const line of [...view.panel.wayBack, ...view.notes]) htmlElement(page, "p", line);
};

/** @type {(parent: Element, header: string[], rows: string[][]) => void} */
const printTable = (parent, header, rows) => {
  const table = htmlElement(parent, "table");
  for (const cells of [header, ...rows]) {
    const row = htmlElement(table, "tr");
    for (const cell of cells) htmlElement(row, cells === header ? "th" : "td", cell);
  }
};

/** @type {(page: HTMLElement, view: LiveView, sheets: ReplayedSheets, number: number) => void} */
const printSheet = (page, view, sheets, number) => {
  const [record, [left, bottom, right, top]] = [sheets.protocol.sheets[number], sheets.boxes[number]];
  htmlElement(page, "h2", `${record.title}: ${view.meanings[number].name}`);
  const picture = new SheetPicture(paperIn(page, PRINTED_HEIGHT, "sheet"), view, number);
  const lens = { x: (left + right) / 2, y: (bottom + top) / 2, scale: PIXELS_PER_MM };
  Object.assign(picture.easel, { width: PRINTED_WIDTH * PIXELS_PER_MM, height: PRINTED_HEIGHT * PIXELS_PER_MM, type: 3.3 * PIXELS_PER_MM, pen: 0.5 * PIXELS_PER_MM, lens });
  picture.draw({ isDrawn: () => true, fresh: [], used: [], similar: [] }, { strokes: [], covered: [], isRoomy: true, hasGrips: false });

  const bar = paperIn(page, 5, "bar");
  const [start, pitch] = [PIXELS_PER_MM, 10 * PIXELS_PER_MM];
  const ticks = Array.from({ length: BAR_LENGTH / 10 + 1 }, (_, at) => `M${start + at * pitch} 20v${at % 5 ? -7 : -12}`);
  new Shapes(bar, "path", "").show([{ d: `M${start} 20h${BAR_LENGTH * PIXELS_PER_MM}` }, { d: ticks.join("") }]);
  new Shapes(bar, "text", "").show([{ x: start + (BAR_LENGTH + 2) * PIXELS_PER_MM, y: 20, text: story.words.actualSize }]);

  const rows = [...record.laid, ...(number ? record.reduced : []), record.reading].map((step) => {
    const { name, value, length } = view.moves.figure(step);
    return [name, value, length, `${spelled(sheets.unit(step), 6)} mm`];
  });
  rows.unshift([record.axis, "1", `${spelled(sheets.setting.height, 6)} mm`, ""]);
  const [lengths, half] = [Object.assign(htmlElement(page, "div"), { className: "lengths" }), Math.ceil(rows.length / 2)];
  for (const part of [rows.slice(0, half), rows.slice(half)]) printTable(lengths, ["", story.words.value, story.words.length, story.words.oneUnit], part);
};

/** @param {LiveView} view */
function preparePrint(view) {
  const [holder, { problem, sheets, fault }] = [byId("printed"), view];
  holder.replaceChildren();
  if (fault || !problem || !sheets) return void htmlElement(holder, "p", fault?.message);
  printProblem(htmlElement(holder, "article"), view, problem, sheets);
  sheets.protocol.sheets.forEach((_, number) => printSheet(htmlElement(holder, "article"), view, sheets, number));
}
