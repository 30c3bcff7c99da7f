/* exported whenFontsArrive, textWidth, overlap, within, placeNames */
/* Placing names beside their points, clear of each other and if possible of the lines. All lengths are pixels. */

const DIRECTIONS = Array.from({ length: 16 }, (_, at) => at * 22.5);
// In sizes of the type. From all but the first, a leader runs to the name.
const DISTANCES = [0.3, 1.1, 2.1, 3.4];
const LINE_CROSSED = 1.3;
const measuring = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
const FACES = ["--math", "--words"].map((name) => getComputedStyle(document.documentElement).getPropertyValue(name));
/** @type {Map<string, number>} For type of size 1. */
const knownWidths = new Map();

/** @type {(text: string, size: number, isText?: boolean) => number} Symbols are italic, but a title of the user's is upright text. */
const textWidth = (text, size, isText = false) => {
  const key = `${isText} ${text}`;
  if (knownWidths.size > 2000) knownWidths.clear();
  if (!knownWidths.has(key)) {
    measuring.font = `100px ${FACES[Number(isText)]}`;
    knownWidths.set(key, measuring.measureText(text).width / 100);
  }
  return size * (knownWidths.get(key) ?? 0);
};

/** @param {() => void} redraw Names are measured in the sheets' own type, which is unpacked a moment after the page. */
async function whenFontsArrive(redraw) {
  await Promise.allSettled([...document.fonts].map((font) => font.load()));
  knownWidths.clear();
  redraw();
}

/** @type {(one: Edges, other: Edges) => boolean} */
const overlap = (one, other) => one[0] < other[2] && other[0] < one[2] && one[1] < other[3] && other[1] < one[3];

/**
 * The part of a straight line that lies in a box.
 * @param {Pair} start
 * @param {Pair} end
 * @param {Edges} box
 * @returns {[Pair, Pair] | null}
 */
function within(start, end, box) {
  // Most lines lie wholly to one side, and this is asked thousands of times in a redraw.
  if (Math.max(start[0], end[0]) < box[0] || Math.min(start[0], end[0]) > box[2]) return null;
  if (Math.max(start[1], end[1]) < box[1] || Math.min(start[1], end[1]) > box[3]) return null;
  let [first, last] = [0, 1];
  for (const axis of [0, 1]) {
    const run = end[axis] - start[axis];
    if (run === 0) continue;
    const [one, other] = [(box[axis] - start[axis]) / run, (box[axis + 2] - start[axis]) / run];
    first = Math.max(first, Math.min(one, other));
    last = Math.min(last, Math.max(one, other));
  }
  /** @type {(share: number) => Pair} */
  const at = (share) => [start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])];
  return first <= last ? [at(first), at(last)] : null;
}

/**
 * The names choose in the order given. One that is not `needed` is left out unless it can stand near its point.
 * @param {NameOnSheet[]} names
 * @param {Surroundings} around
 * @param {number} size of the type
 * @returns {PlacedName[]}
 */
function placeNames(names, around, size) {
  const taken = [...around.taken];
  return names.flatMap((name) => {
    const [x, y] = around.toPixels(name.at);
    if (!overlap([x, y, x, y], around.area)) return [];
    const [halfWidth, halfHeight] = [textWidth(name.text, size, name.isText) / 2 + (name.look === "figure" ? 5 : 2), 0.56 * size];
    let best = null;
    for (const distance of DISTANCES.slice(0, name.needed ? undefined : 2)) {
      for (const degrees of DIRECTIONS) {
        let cost = 1.5 * distance + 0.4 * (1 - Math.cos(((degrees - name.towards) * Math.PI) / 180));
        if (best && cost >= best.cost) continue;
        const [right, down] = [Math.cos((degrees * Math.PI) / 180), -Math.sin((degrees * Math.PI) / 180)];
        /** @type {Pair} */
        const tip = [distance * size * right, distance * size * down];
        // The box touches the tip with the side or corner that faces the point.
        const [dx, dy] = [tip[0] + halfWidth * clamp(2 * right, -1, 1), tip[1] + halfHeight * clamp(2 * down, -1, 1)];
        /** @type {Edges} */
        const box = [x + dx - halfWidth, y + dy - halfHeight, x + dx + halfWidth, y + dy + halfHeight];
        const isInside = box[0] >= 0 && box[1] >= 0 && box[2] <= around.area[2] && box[3] <= around.area[3];
        if (!isInside || taken.some((other) => overlap(box, other))) continue;
        cost += LINE_CROSSED * around.lines.filter(([start, end]) => within(start, end, box)).length;
        if (!best || cost < best.cost) best = { cost, box, dx, dy, tip: distance > DISTANCES[0] ? tip : null };
      }
    }
    if (!best) return [];
    taken.push(best.box);
    return [{ ...name, dx: best.dx, dy: best.dy, tip: best.tip, halfWidth, halfHeight }];
  });
}
