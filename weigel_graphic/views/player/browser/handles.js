/* exported dragging, makeHandle */
/* Things that are dragged by mouse or finger, or moved by the arrow keys. */

// In pixels: without Shift, and with it.
const [KEY_STEP, LONG_KEY_STEP] = [4, 30];

const dragging = {
  /** @type {HTMLElement | null} The handle that is held. */
  held: null,
  onRelease: () => {},
  /** The pointer may stay down, but moves nothing any more. */
  end() {
    if (this.held) this.held.onpointermove = null;
    this.held = null;
  },
};

/**
 * @param {Element} parent
 * @param {string} name for screen readers and scripts
 * @param {string} look its class
 * @param {() => (right: number, down: number) => void} grasp notes where it is, and gives what moves it from there by so many pixels
 * @returns {{element: HTMLElement, press: (event: PointerEvent) => void}} `press` begins a drag from a press elsewhere
 */
function makeHandle(parent, name, look, grasp) {
  const element = Object.assign(htmlElement(parent, "div"), { tabIndex: 0, className: look });
  element.dataset.drag = name;
  element.setAttribute("role", "slider");
  element.setAttribute("aria-label", name);

  /** @param {PointerEvent} down */
  const press = (down) => {
    if (down.button) return;
    down.preventDefault();
    element.focus({ preventScroll: true });
    element.setPointerCapture(down.pointerId);
    dragging.end();
    dragging.held = element;
    const move = grasp();
    let hasMoved = false;
    element.onpointermove = (event) => {
      const [right, lower] = [event.clientX - down.clientX, event.clientY - down.clientY];
      // A finger trembles a little in a tap.
      hasMoved ||= Math.hypot(right, lower) > 2;
      if (event.pointerId === down.pointerId && hasMoved) move(right, lower);
    };
    element.onpointerup = element.onpointercancel = () => {
      if (dragging.held !== element) return;
      dragging.end();
      dragging.onRelease();
    };
  };
  element.addEventListener("pointerdown", press);
  element.addEventListener("keydown", (event) => {
    const [arrow, step] = [ARROWS[event.key], event.shiftKey ? LONG_KEY_STEP : KEY_STEP];
    if (!arrow || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    // A slider also goes on with the arrow up, and back with the arrow down.
    if (look === "grip") grasp()(step * (arrow[0] - arrow[1]), 0);
    else grasp()(step * arrow[0], step * arrow[1]);
  });
  return { element, press };
}
