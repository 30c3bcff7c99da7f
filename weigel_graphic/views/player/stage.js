/* exported Stage */
const byId = /** @type {ById} */ ((id) => document.getElementById(id));
const copyOf = (id) => document.importNode(/** @type {HTMLTemplateElement} */ (byId(id)).content, true);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

const MOST_ZOOM = 24;

/** Shows one sheet as it stands at a beat. Lengths are the sheet's millimetres, with y downwards. */
class Stage {
  /** @type {Scene | null} */
  scene = null;
  /** @type {View} */
  view;
  zoom = 1;
  x = 0;
  y = 0;
  onChange = () => {};

  /**
   * @param {SVGSVGElement} svg
   * @param {Story} story
   */
  constructor(svg, story) {
    this.svg = svg;
    this.story = story;
    new ResizeObserver(() => this.redraw()).observe(svg);
  }

  show(number, beat, uses, underlay) {
    if (this.scene !== this.story.scenes[number]) this.mount(number);
    this.beat = beat;
    for (const item of this.items) {
      const made = Number(item.dataset.beat);
      const used = uses.includes(Number(item.dataset.step));
      item.classList.toggle("later", made > beat);
      item.classList.toggle("now", made === beat);
      item.classList.toggle("used", used);
      item.classList.toggle("earlier", made >= 0 && made < beat && !used);
    }
    this.svg.querySelector(".underlay").replaceChildren(...underlay);
    this.redraw();
  }

  mount(number) {
    this.scene = this.story.scenes[number];
    const drawing = this.svg.querySelector(".drawing");
    drawing.replaceChildren(...copyOf(`scene-${number}`).firstElementChild.children);
    this.items = drawing.querySelectorAll("[data-beat]");
    this.letterings = [...drawing.querySelectorAll(".lettering")];
    // Pens keep their width on the screen, so zooming in parts lines that lie close.
    const byPen = (lengths) => lengths.split(" ").map((length) => `calc(${length}px * var(--pen))`).join(" ");
    for (const path of drawing.querySelectorAll(".lines path")) {
      for (const name of ["stroke-width", "stroke-dasharray"]) {
        if (path.hasAttribute(name)) path.style.setProperty(name, byPen(path.getAttribute(name)));
      }
    }
    this.svg.setAttribute("aria-label", `${this.scene.title}: ${this.scene.subtitle}`);
    this.fit();
  }

  fit(view = this.scene?.view) {
    if (!this.scene) return;
    const [left, top, width, height] = view;
    Object.assign(this, { view, zoom: 1, x: left + width / 2, y: top + height / 2 });
    this.redraw();
  }

  /** The point under the given place on the screen stays there. */
  zoomBy(factor, clientX, clientY) {
    if (!this.scene) return;
    const [x, y] = clientX === undefined ? [this.x, this.y] : this.toSheet(clientX, clientY);
    const zoom = clamp(this.zoom * factor, 1, MOST_ZOOM);
    if (zoom === 1) return this.fit();
    const kept = this.zoom / zoom;
    Object.assign(this, { zoom, x: x + (this.x - x) * kept, y: y + (this.y - y) * kept });
    this.redraw();
  }

  panBy(pixelsRight, pixelsDown) {
    if (!this.scene) return;
    const [left, top, width, height] = this.scene.view;
    this.x = clamp(this.x - pixelsRight / this.pixelsPerMm, left, left + width);
    this.y = clamp(this.y - pixelsDown / this.pixelsPerMm, top, top + height);
    this.redraw();
  }

  bringIntoView(x, y) {
    const box = this.svg.getBoundingClientRect();
    const share = Math.max(Math.abs(x - this.x) / box.width, Math.abs(y - this.y) / box.height) * this.pixelsPerMm;
    if (share < 0.48) return;
    if (this.zoom === 1) return this.fit();
    Object.assign(this, { x, y });
    this.redraw();
  }

  toSheet(clientX, clientY) {
    const point = new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM().inverse());
    return [point.x, point.y];
  }

  toScreen(x, y) {
    const point = new DOMPoint(x, y).matrixTransform(this.svg.getScreenCTM());
    return [point.x, point.y];
  }

  redraw() {
    const box = this.svg.getBoundingClientRect();
    if (!this.scene || !box.width || !box.height) return;
    const [view, unit] = [this.view, this.scene.unit];
    const fitting = Math.min(box.width / view[2], box.height / view[3]);
    const scale = (this.pixelsPerMm = fitting * this.zoom);
    const [width, height] = [box.width / scale, box.height / scale];
    this.svg.setAttribute("viewBox", `${this.x - width / 2} ${this.y - height / 2} ${width} ${height}`);
    this.svg.style.setProperty("--pen", String(clamp(fitting * unit, 0.17 * rem(), 0.3 * rem()) / (unit * scale)));

    // The smallest lettering that can be read; each label shrinks towards its point if that is too large.
    const pixels = (lettering) => lettering.dataset.size * scale;
    const chosen = this.letterings.find((each) => pixels(each) >= 0.72 * rem()) ?? this.letterings.at(-1);
    for (const lettering of this.letterings) lettering.classList.toggle("chosen", lettering === chosen);
    this.svg.style.setProperty("--type", String(Math.min(1, (1.1 * rem()) / pixels(chosen))));
    this.onChange();
  }
}
