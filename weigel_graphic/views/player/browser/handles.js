/* exported ARROWS, makeHandle */
/* Things that are dragged by mouse or finger, or moved by the arrow keys. */

/** @type {Record<string, Pair | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
// In pixels: without Shift, and with it.
const [KEY_STEP, LONG_KEY_STEP] = [4, 30];

/**
 * @param {Element} parent
 * @param {string} name for screen readers and scripts
 * @param {() => (right: number, down: number) => void} grasp notes where it is, and gives what moves it from there by so many pixels
 * @returns {{element: HTMLElement, press: (event: PointerEvent) => void}} `press` begins a drag from a press elsewhere
 */
function makeHandle(parent, name, grasp) {
  const element = htmlElement(parent, "div");
  element.tabIndex = 0;
  element.dataset.drag = name;
  element.setAttribute("role", "slider");
  element.setAttribute("aria-label", name);

  /** @param {PointerEvent} down */
  const press = (down) => {
    if (down.button) return;
    down.preventDefault();
    element.focus({ preventScroll: true });
    element.setPointerCapture(down.pointerId);
    const move = grasp();
    element.onpointermove = (event) => event.pointerId === down.pointerId && move(event.clientX - down.clientX, event.clientY - down.clientY);
    element.onpointerup = element.onpointercancel = () => (element.onpointermove = null);
  };
  element.addEventListener("pointerdown", press);
  element.addEventListener("keydown", (event) => {
    const [arrow, step] = [ARROWS[event.key], event.shiftKey ? LONG_KEY_STEP : KEY_STEP];
    if (!arrow || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    // A slider also goes on with the arrow up, and back with the arrow down.
    if (element.classList.contains("grip")) grasp()(step * (arrow[0] - arrow[1]), 0);
    else grasp()(step * arrow[0], step * arrow[1]);
  });
  return { element, press };
}
