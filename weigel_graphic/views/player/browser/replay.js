/* exported replayed */
/* The replay of a protocol by plain geometry, as docs/protocol.md describes it. It knows nothing of Weigel's method.
   A point is [x, y], a line is two points in one list, and a span is its length. */

/** @param {number[]} line */
function direction([x, y, toX, toY]) {
  const length = Math.hypot(toX - x, toY - y);
  return [(toX - x) / length, (toY - y) / length];
}

/** @type {(length: number, start: number[], line: number[]) => number[]} */
const along = (length, [x, y], line) => {
  const [dx, dy] = direction(line);
  return [x + length * dx, y + length * dy];
};

/** @type {ReplayOperation} */
const spanned = (_, start, end, line) => {
  const [dx, dy] = direction(line);
  return [(end[0] - start[0]) * dx + (end[1] - start[1]) * dy];
};

/** @type {Record<string, ReplayOperation>} */
const OPERATIONS = {
  given: (coordinates) => coordinates,
  "lay off": ([length], start, line) => along(length, start, line),
  "set off": ([sense], start, line, [length]) => along(sense * length, start, line),
  letter: (_, point) => point,
  join: (_, first, second) => [...first, ...second],
  parallel: (_, line, point) => [...point, ...along(1, point, line)],
  erect(_, line, [x, y]) {
    const [dx, dy] = direction(line);
    return [x, y, x - dy, y + dx];
  },
  intersect(_, first, second) {
    const [[ux, uy], [vx, vy]] = [direction(first), direction(second)];
    return along(((second[0] - first[0]) * vy - (second[1] - first[1]) * vx) / (ux * vy - uy * vx), first, first);
  },
  take: spanned,
  read: spanned,
};

/**
 * @param {StepRecord[]} steps
 * @param {Map<number, number>} lengths that are laid off in place of the recorded ones, by the number of their step
 * @returns {number[][]} what each step makes
 */
function replayed(steps, lengths) {
  /** @type {number[][]} */
  const made = [];
  for (const [operation, inputs, numbers = []] of steps) {
    const length = lengths.get(made.length);
    made.push(OPERATIONS[operation](length === undefined ? numbers : [length], ...inputs.map((input) => made[input])));
  }
  return made;
}
