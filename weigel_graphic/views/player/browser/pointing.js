/* exported Pointing */
const MOST_MARKS_IN_A_TIP = 8;
const IS_EMBEDDED = window.self !== window.top;

/** @type {(one: MarkRecord, other: MarkRecord) => boolean} */
const coincide = (one, other) => apart(one.at, other.at) < 0.15;

/** Mouse and fingers on a played sheet: pointing at marks, panning, and zooming by wheel or pinch. */
class Pointing {
  /** @type {Map<number, Pair>} Where each pointer that is down was last seen. */
  pressed = new Map();
  /** @type {MarkRecord | null} */
  mark = null;

  /**
   * @param {Viewport} viewport
   * @param {HTMLElement} tip
   */
  constructor(viewport, tip) {
    this.viewport = viewport;
    this.easel = viewport.easel;
    this.tip = tip;
    const { svg } = this.easel;
    document.body.classList.toggle("embedded", IS_EMBEDDED);
    this.ring = new Shapes(svg, "circle", "ring");
    svg.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      this.pressed.set(event.pointerId, this.pixelOf(event));
      svg.setPointerCapture(event.pointerId);
      this.pointAt(event);
    });
    svg.addEventListener("pointermove", (event) => (this.pressed.has(event.pointerId) ? this.drag(event) : this.pointAt(event)));
    svg.addEventListener("lostpointercapture", (event) => {
      this.pressed.delete(event.pointerId);
      svg.classList.remove("dragged");
    });
    svg.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.showTip(null));
    svg.addEventListener("dblclick", (event) => viewport.zoomBy(2, this.easel.toSheet(this.pixelOf(event))));
    svg.addEventListener("wheel", (event) => this.turnWheel(event), { passive: false });
  }

  /** @type {(event: MouseEvent) => Pair} */
  pixelOf = (event) => {
    const { left, top } = this.easel.svg.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };

  /** @param {WheelEvent} event */
  turnWheel(event) {
    // The wheel belongs to the page around the player. A pinch on a touchpad comes as the wheel with Ctrl.
    if (IS_EMBEDDED && !event.ctrlKey && !event.metaKey && !document.fullscreenElement) return;
    event.preventDefault();
    const pixels = event.deltaMode ? 30 * event.deltaY : event.deltaY;
    this.viewport.zoomBy(Math.exp(-clamp(pixels, -200, 200) / 400), this.easel.toSheet(this.pixelOf(event)));
  }

  /** @param {PointerEvent} event */
  drag(event) {
    const now = this.pixelOf(event);
    const before = this.pressed.get(event.pointerId) ?? now;
    // A finger trembles a little in a tap.
    if (!this.easel.svg.classList.contains("dragged") && apart(now, before) < 5) return;
    this.easel.svg.classList.add("dragged");
    this.pressed.set(event.pointerId, now);
    const other = [...this.pressed.values()].find((each) => each !== now);
    if (other) this.viewport.zoomBy((apart(now, other) || 1) / (apart(before, other) || 1), this.easel.toSheet(other));
    else this.viewport.panBy(now[0] - before[0], now[1] - before[1]);
  }

  get marks() {
    return this.viewport.framing ? this.viewport.sheet.marks.filter((mark) => mark.slide <= this.viewport.slide) : [];
  }

  /** @param {PointerEvent} event */
  pointAt(event) {
    const pixel = this.pixelOf(event);
    /** @param {MarkRecord} mark */
    const distance = (mark) => apart(this.easel.toPixels(mark.at), pixel);
    const reach = (event.pointerType === "touch" ? 1.8 : 1) * rem();
    const near = this.marks.filter((mark) => distance(mark) <= reach);
    this.showTip(near.sort((one, other) => distance(one) - distance(other))[0] ?? null);
  }

  /** For the keyboard: each place in turn, the newest first. */
  pointAtNext() {
    const newest = this.marks.sort((one, other) => other.slide - one.slide);
    const places = newest.filter((mark) => newest.find((other) => coincide(mark, other)) === mark);
    const mark = places[(places.findIndex((place) => this.mark && coincide(place, this.mark)) + 1) % places.length];
    if (!mark) return;
    if (!this.easel.shows(mark.at)) this.viewport.lookAt(this.viewport.sheet.box);
    this.showTip(mark);
  }

  /** @param {MarkRecord | null} mark */
  showTip(mark) {
    if (mark === this.mark) return;
    const { easel, tip } = this;
    const texts = new Set(mark ? this.marks.filter((other) => coincide(mark, other)).map((each) => each.text) : []);
    this.mark = mark;
    tip.textContent = [...texts].slice(0, MOST_MARKS_IN_A_TIP).join("\n") + (texts.size > MOST_MARKS_IN_A_TIP ? "\n…" : "");
    if (!mark) return this.ring.show([]);
    const [x, y] = easel.toPixels(mark.at);
    this.ring.show([{ cx: x, cy: y, r: 0.55 * rem(), fill: "none", stroke: "currentColor", "stroke-width": 2 }]);
    const above = y - tip.offsetHeight - rem();
    tip.style.left = `${clamp(x - tip.offsetWidth / 2, 0, easel.width - tip.offsetWidth)}px`;
    tip.style.top = `${above >= 0 ? above : y + rem()}px`;
  }
}
