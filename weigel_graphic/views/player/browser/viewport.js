/* exported Viewport */
/* A sheet as it stands at one slide: moving the view there, and drawing the new lines as a hand would. */

const [MOVING_TIME, DRAWING_TIME] = [450, 750];
// As multiples of the scale that shows the whole sheet.
const [LEAST_ZOOM, MOST_ZOOM] = [0.7, 120];
// Earlier names from this rank on, those of crossings, give way to all others.
const MINOR_RANK = 7;

class Viewport {
  /** @type {FramingRecord | null} */
  framing = null;
  slide = 0;
  /** @type {PlacedName[]} */
  placed = [];
  /** @type {Drawing["strokes"]} Lines that are not the sheet's own. */
  extras = [];
  animation = 0;
  onChange = () => {};

  /**
   * @param {SVGSVGElement} svg
   * @param {Element[]} covers elements that lie over the sheet
   */
  constructor(svg, covers) {
    this.easel = new Easel(svg);
    this.covers = covers;
    new ResizeObserver(() => {
      const { width, height } = svg.getBoundingClientRect();
      if (width !== this.easel.width || height !== this.easel.height) this.lookAt(this.framing?.box);
    }).observe(svg);
  }

  get sheet() {
    return story.sheets[this.framing?.sheet ?? 0];
  }

  /**
   * @param {FramingRecord} framing
   * @param {number} slide
   * @param {Iterable<Element>} underlay
   */
  show(framing, slide, underlay) {
    Object.assign(this, { framing, slide });
    this.easel.underlay.replaceChildren(...underlay);
    this.lookAt(framing.box);
  }

  /** @param {Edges} box which is to be as large as leaves room for its lettering */
  lensFor([left, bottom, right, top]) {
    const { width, height } = this.easel;
    const [side, heading] = [Math.min(0.11 * width, 3 * this.easel.type), this.covers.length * 0.5 * this.easel.type];
    const [across, up] = [width - 2 * side, Math.max((this.covers.length ? 0.8 : 0.9) * height - heading, 1)];
    const scale = Math.min(across / Math.max(right - left, 1e-3), up / Math.max(top - bottom, 1e-3));
    return { x: (left + right) / 2, y: (bottom + top + heading / scale) / 2, scale };
  }

  /** @param {Edges | undefined} box */
  lookAt(box) {
    const { easel } = this;
    easel.measure();
    if (!box || !easel.width) return;
    easel.type = Math.max(20, (this.covers.length ? 1.45 : 1.2) * rem());
    easel.pen = (this.covers.length ? 0.3 : 0.22) * rem();
    this.settle(this.lensFor(box));
  }

  /** @param {Lens} lens */
  settle(lens) {
    const { easel } = this;
    cancelAnimationFrame(this.animation);
    easel.svg.classList.remove("moving");
    easel.lens = lens;
    const corner = easel.svg.getBoundingClientRect();
    const boxes = this.covers.map((cover) => cover.getBoundingClientRect());
    /** @type {Edges[]} */
    const covered = boxes.map(({ left, top, right, bottom }) => [left - corner.left, top - corner.top, right - corner.left, bottom - corner.top]);
    const clear = this.framing?.clear;
    if (clear) covered.push([...easel.toPixels([clear[0], clear[3]]), ...easel.toPixels([clear[2], clear[1]])]);
    this.placed = easel.place(this.drawing(1), this.names(), covered);
    easel.draw(this.drawing(1), this.placed);
    this.onChange();
  }

  /**
   * Plays the slide that is shown. The view glides from an earlier lens, and after a pause the new lines grow.
   * @param {Lens | null} from
   * @param {number} pause in milliseconds
   */
  animate(from, pause) {
    const [moving, drawing, to, begun] = [motionTime(MOVING_TIME), motionTime(DRAWING_TIME), this.easel.lens, performance.now()];
    if (!drawing) return;
    const start = from ?? to;
    const delay = Math.max(pause, from ? moving / 2 : 0);
    const tick = () => {
      const elapsed = performance.now() - begun;
      const drawn = clamp((elapsed - delay) / drawing, 0, 1);
      if (drawn === 1) return this.settle(to);
      const share = (1 - Math.cos(Math.PI * Math.min(elapsed / moving, 1))) / 2;
      /** @type {(one: number, other: number) => number} */
      const between = (one, other) => one + share * (other - one);
      this.easel.lens = { x: between(start.x, to.x), y: between(start.y, to.y), scale: 1 / between(1 / start.scale, 1 / to.scale) };
      this.easel.draw(this.drawing(drawn), this.placed.filter((name) => name.look !== "now" && name.look !== "figure"));
      this.animation = requestAnimationFrame(tick);
    };
    this.easel.svg.classList.add("moving");
    tick();
  }

  /** @param {Made} item */
  lookOf({ step, slide }) {
    const used = this.framing?.uses.includes(step);
    if (slide < 0) return used ? "older used" : "older";
    return slide === this.slide ? "now" : used ? "used" : "earlier";
  }

  /**
   * @param {number} share of this slide's lines that is drawn, one after the other
   * @returns {Drawing}
   */
  drawing(share) {
    const { strokes, dots } = this.sheet;
    const fresh = [...strokes, ...dots].filter((item) => item.slide === this.slide).map((item) => item.step);
    const order = [...new Set(fresh)].sort((one, other) => one - other);
    /** @param {Made} item */
    const done = (item) => (item.slide === this.slide ? clamp(share * order.length - order.indexOf(item.step), 0, 1) : Number(item.slide < this.slide));
    const lines = strokes.filter(done).map((stroke) => ({ pen: stroke.pen, path: firstPart(stroke.path, done(stroke)), look: this.lookOf(stroke) }));
    return { strokes: [...lines, ...this.extras], dots: dots.filter(done) };
  }

  /** @returns {NameOnSheet[]} The figures of this slide come first, then its names and those that it works from. */
  names() {
    if (!this.framing) return [];
    const { figures } = this.framing;
    const names = this.sheet.names
      .filter((name) => name.slide <= this.slide && !figures.some((figure) => figure.step === name.step))
      .map((name) => ({ ...name, look: this.lookOf(name) }))
      .map((name) => ({ ...name, needed: /now|used/.test(name.look) || name.rank < (this.covers.length ? 2 : 1) }))
      .filter((name) => name.needed || (this.covers.length && (name.rank < MINOR_RANK || this.sheet.names.length < 40)))
      .sort((one, other) => Number(other.needed) - Number(one.needed) || one.rank - other.rank);
    return [...figures.map((figure) => ({ ...figure, towards: 300, look: "figure", needed: true })), ...names];
  }

  /**
   * @param {number} factor
   * @param {Pair} [fixed] the point of the sheet that stays where it is; unless given, that of the current step
   */
  zoomBy(factor, fixed = this.framing?.focus) {
    if (!fixed) return;
    const [{ x, y, scale }, whole] = [this.easel.lens, this.lensFor(this.sheet.box).scale];
    const kept = scale / clamp(scale * factor, Math.min(scale, LEAST_ZOOM * whole), Math.max(scale, MOST_ZOOM * whole));
    this.settle({ x: fixed[0] + (x - fixed[0]) * kept, y: fixed[1] + (y - fixed[1]) * kept, scale: scale / kept });
  }

  /** @type {(right: number, down: number) => void} In pixels. The middle of the view stays near the drawing. */
  panBy = (right, down) => {
    const [{ x, y, scale }, box] = [this.easel.lens, this.sheet.box];
    const spare = this.easel.height / 2 / scale;
    this.settle({ x: clamp(x - right / scale, box[0] - spare, box[2] + spare), y: clamp(y + down / scale, box[1] - spare, box[3] + spare), scale });
  };
}

/** @type {(path: Pair[], share: number) => Pair[]} Of a path with pieces of about one length. */
const firstPart = (path, share) => {
  if (share === 1) return path;
  const [whole, rest] = [Math.floor(share * (path.length - 1)), (share * (path.length - 1)) % 1];
  const [[x, y], [toX, toY]] = path.slice(whole);
  return [...path.slice(0, whole + 1), [x + rest * (toX - x), y + rest * (toY - y)]];
};
