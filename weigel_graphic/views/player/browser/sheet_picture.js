/* exported SheetPicture */
/* One replayed sheet as lines and names, for the screen and for paper: whole, or as far as one move. */

// Names of a later rank, those of crossings and of marks on their way, would crowd a small sheet.
const LAST_RANK_ON_SCREEN = 6;
/** @type {Record<string, PenRecord>} */
const AID_PENS = { glow: ["#ffe27f", 2.6, []], tick: ["#17714a", 0.25, []] };

class SheetPicture {
  /**
   * @param {SVGSVGElement} svg
   * @param {LiveView} view which has sheets
   * @param {number} number of the sheet
   */
  constructor(svg, view, number) {
    this.triangles = new Shapes(svg, "path", "triangles");
    this.easel = new Easel(svg);
    this.graduation = new Shapes(svg, "text", "graduation");
    this.view = view;
    this.number = number;
    this.record = this.sheets.protocol.sheets[number];
    svg.setAttribute("role", "img");
    svg.setAttribute("aria-label", this.record.title);
  }

  get sheets() {
    return /** @type {ReplayedSheets} */ (this.view.sheets);
  }

  /**
   * @param {Progress} progress
   * @param {{strokes: Drawing["strokes"], covered: Edges[], isRoomy: boolean, hasGrips: boolean}} around
   */
  draw({ isDrawn, fresh, used, similar }, { strokes, covered, isRoomy, hasGrips }) {
    const { easel, record, sheets, view } = this;
    const { pens } = /** @type {LiveRecord} */ (story.live);
    /** @param {number} step */
    const isThere = (step) => isDrawn(step) && sheets.exists(step);
    const lines = record.lines
      .filter(([step]) => isDrawn(step))
      .map(([step, pen, points, swing]) => ({ step, pen: pens[pen], path: this.path(points.filter(isThere), swing) }));
    const [[left], [right]] = [easel.toSheet([0, 0]), easel.toSheet([easel.width, 0])];
    const ticks = isDrawn(record.unit) ? this.ticks() : [];
    const dots = record.dots.filter(([step]) => isThere(step)).map(([step, radius, colour]) => ({ step, radius, colour, at: sheets.point(step) }));
    /** @type {Drawing} */
    const drawing = { strokes: [], dots: [...dots.filter(({ step }) => fresh.includes(step)).map((each) => ({ ...each, radius: 2, colour: "#f5c63c" })), ...dots] };
    drawing.strokes.push(...lines.filter(({ step }) => fresh.includes(step)).map(({ path }) => ({ path, pen: AID_PENS.glow })));
    if (isDrawn(record.unit)) drawing.strokes.push({ path: [[left, 0], [right, 0]], pen: pens.frame });
    drawing.strokes.push(...ticks.map(({ path }) => ({ path, pen: AID_PENS.tick })), ...lines, ...strokes);

    const onGrips = hasGrips ? record.laid.map((step) => sheets.lengths[step][1]) : [];
    const names = record.names
      .filter(([step, text]) => isThere(step) && !onGrips.includes(text))
      .map(([step, text, colour, rank, towards]) => {
        // A phrase in place of a symbol would cover half of a small sheet.
        const isText = view.named(text).includes(" ");
        const name = { at: sheets.point(step), text: view.named(text), colour, rank: isText ? LAST_RANK_ON_SCREEN + 1 : rank, towards, needed: rank <= (isRoomy ? LAST_RANK_ON_SCREEN : 2), look: "", isText };
        if (step === record.answer && sheets.hasAnswer && isDrawn(record.reading)) return { ...name, ...this.answerPlate };
        return fresh.includes(step) || used.includes(step) ? { ...name, rank: -0.5, needed: true } : name;
      })
      .filter((name) => isRoomy || name.needed || name.rank <= LAST_RANK_ON_SCREEN)
      .sort((one, other) => one.rank - other.rank);
    const placed = easel.place(drawing, names, covered);
    easel.draw(drawing, placed);
    this.numberTicks(ticks, placed, covered);
    const corners = fresh.some((step) => record.lines.some(([line]) => line === step)) && similar.every(isThere) ? similar.map(sheets.point) : [];
    const triangles = corners.length ? [[/** @type {Pair} */ ([0, 0]), corners[0]], corners.slice(1)] : [];
    this.triangles.show(triangles.map((ends) => ({ d: `M${[sheets.point(record.unit), ...ends].map(easel.toPixels).join("L")}Z` })));
  }

  get answerPlate() {
    const { name, origin, isText } = this.view.meanings[this.number];
    const text = `${name} = ${spelledFrom(origin, this.sheets.value(this.record.reading), 4)}`;
    return { text, look: "figure", isText, rank: -1, needed: true };
  }

  /** OA is graduated in the sheet's unknown, as far as the view reaches. */
  ticks() {
    const { easel, sheets, record } = this;
    const [{ origin }, unit, { height }] = [this.view.meanings[this.number], sheets.unit(record.reading), sheets.setting];
    const [low, high] = [Math.min(0, sheets.point(record.answer)[1] || 0), Math.max(height, sheets.point(record.answer)[1] || 0)];
    const [bottom, top] = [Math.max(low, easel.toSheet([0, easel.height])[1]), Math.min(high, easel.toSheet([0, 0])[1])];
    const count = ((top - bottom) * easel.lens.scale * easel.stretch) / (1.1 * easel.type);
    const reach = (0.2 * easel.type) / easel.lens.scale;
    return roundValues((bottom - height) / unit, (top - height) / unit, count).map((value) => {
      const y = height + value * unit;
      return { text: spelledFrom(origin, value, 6), path: /** @type {Pair[]} */ ([[-reach, y], [reach, y]]) };
    });
  }

  /**
   * Each number stands to the left of its tick, or to the right, or gives way to the names.
   * @param {{text: string, path: Pair[]}[]} ticks
   * @param {PlacedName[]} names
   * @param {Edges[]} covered
   */
  numberTicks(ticks, names, covered) {
    const [{ easel }, size] = [this, 0.72 * this.easel.type];
    const taken = names.map(({ at, dx, dy, halfWidth, halfHeight }) => {
      const [x, y] = easel.toPixels(at);
      return /** @type {Edges} */ ([x + dx - halfWidth, y + dy - 0.7 * halfHeight, x + dx + halfWidth, y + dy + 0.7 * halfHeight]);
    });
    const numbers = ticks.flatMap(({ text, path }) => {
      const [[left, y], [right], width] = [easel.toPixels(path[0]), easel.toPixels(path[1]), textWidth(text, size)];
      /** @param {number} x */
      const isFree = (x) => ![...taken, ...covered].some((box) => overlap(box, [x, y - size / 2, x + width, y + size / 2]));
      const x = [left - width - 2, right + 2].find(isFree);
      return x === undefined || Math.abs(y - easel.toPixels([0, 0])[1]) < size / 2 ? [] : [{ x, y: y + 0.32 * size, text, "font-size": size }];
    });
    this.graduation.show(numbers);
  }

  /** @type {(points: number[], swing: number) => Pair[]} */
  path = (points, swing) => {
    const places = points.map(this.sheets.point);
    if (places.length < 2) return [];
    if (swing) {
      const [[x], [toX]] = places;
      const rise = (swing * Math.min(0.35 * Math.abs(toX - x), (0.6 * this.easel.type) / this.easel.lens.scale)) / this.easel.stretch;
      return Array.from({ length: 9 }, (_, at) => [x + ((toX - x) * (1 - Math.cos((at * Math.PI) / 8))) / 2, rise * Math.sin((at * Math.PI) / 8)]);
    }
    /** @param {Pair} from */
    const farthest = (from) => places.reduce((one, other) => (apart(other, from) > apart(one, from) ? other : one));
    return [farthest(places[0]), farthest(farthest(places[0]))];
  };
}
