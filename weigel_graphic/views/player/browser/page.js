/* exported story, byId, copyOf, clamp, apart, rem, motionTime, setText, htmlElement, svgElement, Shapes */
/* The page: its data, its elements, and SVG shapes that are reused from one drawing to the next. */

const byId = /** @type {ById} */ ((id) => document.getElementById(id));

/** @type {StoryRecord} */
const story = JSON.parse(byId("story").textContent ?? "");

/** @param {string} id of a template */
const copyOf = (id) => document.importNode(/** @type {HTMLTemplateElement} */ (byId(id)).content, true);

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(one: Pair, other: Pair) => number} */
const apart = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);

const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** @param {number} milliseconds at the usual speed */
function motionTime(milliseconds) {
  return matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : milliseconds / Number(byId("speed").value);
}

/** @type {(element: Element, text: string) => void} Text that stays the same costs no new layout. */
const setText = (element, text) => {
  if (element.textContent !== text) element.textContent = text;
};

/** @type {<Tag extends keyof HTMLElementTagNameMap>(parent: Element, tag: Tag, text?: string) => HTMLElementTagNameMap[Tag]} */
const htmlElement = (parent, tag, text = "") => parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));

/** @type {<Tag extends keyof SVGElementTagNameMap>(parent: Element, tag: Tag, name?: string) => SVGElementTagNameMap[Tag]} */
const svgElement = (parent, tag, name) => {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  if (name) element.setAttribute("class", name);
  return element;
};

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
