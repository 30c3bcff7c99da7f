/* exported carryDividers, dropDividers */
/* The dividers on their way from the small view of one sheet to the large view of another. */

const CARRYING_TIME = 800;

/**
 * @param {Easel} from
 * @param {Pair} opened the middle of their opening there
 * @param {Easel} to which holds them already
 * @param {Pair} set the middle of their opening there
 * @returns {number} the milliseconds that it takes
 */
function carryDividers(from, opened, to, set) {
  const [tool, duration] = [to.underlay.querySelector(".tool"), motionTime(CARRYING_TIME)];
  if (!tool || !duration || !from.width) return 0;
  /** @type {(easel: Easel, middle: Pair) => Keyframe} */
  const lying = (easel, middle) => {
    const [x, y] = easel.toWindow(middle);
    return { transform: `translate(${x}px, ${y}px) scale(${easel.lens.scale}) translate(${-set[0]}px, ${set[1]}px)` };
  };
  const carried = svgElement(byId("air"), "g");
  carried.append(tool.cloneNode(true));
  to.svg.classList.add("carrying");
  carried.animate([lying(from, opened), lying(to, set)], { duration, easing: "ease-in-out" }).onfinish = () => carried.isConnected && dropDividers();
  return duration;
}

function dropDividers() {
  byId("air").replaceChildren();
  byId("sheet").classList.remove("carrying");
}
