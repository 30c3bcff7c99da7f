/* exported story, ARROWS, byId, copyOf, addressedState, setAddress, clamp, apart, boxAround,
   rem, motionTime, setText, setAttributes, htmlElement, svgElement, reveal, Shapes */
/* The page: its data, its elements, and SVG shapes that are reused from one drawing to the next. */

const byId = /** @type {ById} */ ((id) => document.getElementById(id));

/** @type {StoryRecord} */
const story = JSON.parse(byId("story").textContent ?? "");

/** @param {string} id of a template */
const copyOf = (id) => document.importNode(/** @type {HTMLTemplateElement} */ (byId(id)).content, true);

/** @type {Record<string, Pair | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** What the address holds for the live view, after the place in the player. */
const addressedState = () => location.hash.replace(/^#(?:explore|\d*)(?:&|$)/, "").replace(/^#/, "");

const addressWriting = { times: /** @type {number[]} */ ([]), timer: 0 };

/** @param {() => string} fragment Browsers limit how often it may change, so after a burst only the last one is written. */
function setAddress(fragment) {
  clearTimeout(addressWriting.timer);
  addressWriting.times = addressWriting.times.filter((time) => time > Date.now() - 10_000);
  const write = () => {
    addressWriting.times.push(Date.now());
    try {
      history.replaceState(null, "", `#${fragment()}`);
    } catch {
      // A page that is embedded as text has no address of its own.
    }
  };
  if (addressWriting.times.length < 80) write();
  else addressWriting.timer = setTimeout(write, 400);
}

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(one: Pair, other: Pair) => number} */
const apart = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);

/** @type {(points: Pair[]) => Edges} */
const boxAround = (points) => {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
};

const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** @param {number} milliseconds at the usual speed */
function motionTime(milliseconds) {
  return matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : milliseconds / Number(byId("speed").value);
}

/** @type {(element: Element, text: string) => void} Text that stays the same costs no new layout. */
const setText = (element, text) => {
  if (element.textContent !== text) element.textContent = text;
};

/** @type {(element: Element, attributes: Record<string, string | number | boolean>) => void} Nor do attributes. */
const setAttributes = (element, attributes) => {
  for (const [name, value] of Object.entries(attributes)) if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
};

/** @type {<Tag extends keyof HTMLElementTagNameMap>(parent: Element, tag: Tag, text?: string) => HTMLElementTagNameMap[Tag]} */
const htmlElement = (parent, tag, text = "") => parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));

/** @type {<Tag extends keyof SVGElementTagNameMap>(parent: Element, tag: Tag, name?: string) => SVGElementTagNameMap[Tag]} */
const svgElement = (parent, tag, name) => {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  if (name) element.setAttribute("class", name);
  return element;
};

/**
 * Unlike scrollIntoView, this moves nothing but the holder.
 * @param {Element} holder
 * @param {Element | null | undefined} element
 */
function reveal(holder, element) {
  if (!element) return;
  const [outer, inner] = [holder.getBoundingClientRect(), element.getBoundingClientRect()];
  /** @type {(low: "left" | "top", high: "right" | "bottom") => number} */
  const shift = (low, high) => (inner[low] < outer[low] || inner[high] > outer[high] ? inner[low] + inner[high] - outer[low] - outer[high] : 0) / 2;
  holder.scrollBy(shift("left", "right"), shift("top", "bottom"));
}

/** A group of elements with one tag and the same attributes. Only what has changed is written. */
class Shapes {
  /** @type {Attributes[]} */
  shown = [];

  /**
   * @param {Element} parent
   * @param {keyof SVGElementTagNameMap} tag
   * @param {string} name of the group's class
   */
  constructor(parent, tag, name) {
    this.group = svgElement(parent, "g", name);
    this.tag = tag;
  }

  /** @param {Attributes[]} shapes whose `text` is their content */
  show(shapes) {
    shapes.forEach((attributes, at) => {
      const element = this.group.children[at] ?? svgElement(this.group, this.tag);
      for (const [name, value] of Object.entries(attributes)) {
        if (this.shown[at]?.[name] === value) continue;
        if (name === "text") element.textContent = String(value);
        else element.setAttribute(name, String(value));
      }
    });
    while (this.group.children.length > shapes.length) this.group.lastChild?.remove();
    this.shown = shapes;
  }
}
