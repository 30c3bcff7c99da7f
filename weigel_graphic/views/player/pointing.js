/* exported Pointing */
const MOST_MARKS_IN_A_TIP = 8;

/** Mouse and fingers on a stage: pointing at marks, dragging, and zooming by wheel or pinch. */
class Pointing {
  /** @type {Map<number, PointerEvent>} */
  pressed = new Map();
  /** @type {Mark | null} */
  mark = null;

  /**
   * @param {Stage} stage
   * @param {HTMLElement} tip
   */
  constructor(stage, tip) {
    this.stage = stage;
    this.tip = tip;
    const { svg } = stage;
    stage.onChange = () => this.showTip(null);
    svg.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      this.pressed.set(event.pointerId, event);
      svg.setPointerCapture(event.pointerId);
      this.pointAt(event);
    });
    svg.addEventListener("pointermove", (event) => {
      if (this.pressed.has(event.pointerId)) this.drag(event);
      else this.pointAt(event);
    });
    for (const name of /** @type {const} */ (["pointerup", "pointercancel"])) {
      svg.addEventListener(name, (event) => {
        this.pressed.delete(event.pointerId);
        svg.classList.remove("dragged");
      });
    }
    svg.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.showTip(null));
    svg.addEventListener("dblclick", (event) => stage.zoomBy(2, event.clientX, event.clientY));
    const turnWheel = (event) => {
      event.preventDefault();
      const pixels = event.deltaMode ? 30 * event.deltaY : event.deltaY;
      stage.zoomBy(Math.exp(-clamp(pixels, -200, 200) / 400), event.clientX, event.clientY);
    };
    svg.addEventListener("wheel", turnWheel, { passive: false });
  }

  drag(event) {
    const { stage, pressed } = this;
    const before = pressed.get(event.pointerId);
    const [right, down] = [event.clientX - before.clientX, event.clientY - before.clientY];
    // A finger trembles a little in a tap.
    if (!stage.svg.classList.contains("dragged") && Math.hypot(right, down) < 5) return;
    stage.svg.classList.add("dragged");
    pressed.set(event.pointerId, event);
    const other = [...pressed.values()].find((each) => each !== event);
    if (!other) return stage.panBy(right, down);
    const apart = (one) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) || 1;
    stage.zoomBy(apart(event) / apart(before), other.clientX, other.clientY);
  }

  get marks() {
    return this.stage.scene?.marks.filter((mark) => mark.beat <= this.stage.beat) ?? [];
  }

  pointAt(event) {
    const [x, y] = this.stage.toSheet(event.clientX, event.clientY);
    const distance = (mark) => Math.hypot(mark.x - x, mark.y - y);
    const reach = ((event.pointerType === "touch" ? 1.8 : 1) * rem()) / this.stage.pixelsPerMm;
    const near = this.marks.filter((mark) => distance(mark) <= reach);
    this.showTip(near.sort((one, other) => distance(one) - distance(other))[0] ?? null);
  }

  /** For the keyboard: each place in turn, the newest first. */
  pointAtNext() {
    const newest = this.marks.sort((one, other) => other.beat - one.beat);
    const places = newest.filter((mark) => newest.find((other) => coincide(mark, other)) === mark);
    const mark = places[(places.findIndex((place) => this.mark && coincide(place, this.mark)) + 1) % places.length];
    if (!mark) return;
    this.stage.bringIntoView(mark.x, mark.y);
    this.showTip(mark);
  }

  showTip(mark) {
    if (mark === this.mark) return;
    const { stage, tip } = this;
    const ring = stage.svg.querySelector(".ring");
    const texts = new Set(mark ? this.marks.filter((other) => coincide(mark, other)).map((each) => each.text) : []);
    this.mark = mark;
    tip.textContent = [...texts].slice(0, MOST_MARKS_IN_A_TIP).join("\n") + (texts.size > MOST_MARKS_IN_A_TIP ? "\n…" : "");
    ring.setAttribute("r", String(mark ? (0.55 * rem()) / stage.pixelsPerMm : 0));
    if (!mark) return;
    ring.setAttribute("cx", mark.x);
    ring.setAttribute("cy", mark.y);
    const box = stage.svg.getBoundingClientRect();
    const [x, y] = stage.toScreen(mark.x, mark.y);
    const above = y - box.top - tip.offsetHeight - rem();
    tip.style.left = `${clamp(x - box.left - tip.offsetWidth / 2, 0, box.width - tip.offsetWidth)}px`;
    tip.style.top = `${above >= 0 ? above : y - box.top + rem()}px`;
  }
}

function coincide(one, other) {
  return Math.hypot(one.x - other.x, one.y - other.y) < 0.15;
}
