/* exported SWITCHES, startOf, startingState, holdsSameNumbers, UndoList, liveAddress */
/* All that the live view holds, as plain data: where it starts, how it is undone, and how the address keeps it. */

const SWITCHES = ["best", "mine", "residuals", "squares"];
const MODELS = ["line", "origin", "parabola", "cubic", "columns", "own", "equations"];
const MOST_UNDONE = 200;

/** @param {string} key */
function startOf(key) {
  const { starts } = /** @type {LiveRecord} */ (story.live);
  return starts.find((start) => start.key === key) ?? starts[0];
}

/** @type {(key: string) => LiveState} */
const startingState = (key) => {
  const { model, table, rows, names } = startOf(key);
  return {
    start: key,
    model: model ? kindOfModel(model) : "equations",
    text: model ? table : equationsText(rows, typedNames(names)),
    spare: "",
    x: model?.predictors[0] ?? "",
    y: model?.response ?? "",
    mark: "",
    changes: null,
    setting: null,
    ranges: null,
    myLine: null,
    shown: ["best", "residuals", "squares"],
    move: 0,
    enlarged: -1,
  };
};

/** @type {(one: LiveState, other: LiveState) => boolean} */
const holdsSameNumbers = (one, other) => one.text === other.text && one.model === other.model && one.x === other.x && one.y === other.y && !one.changes && !other.changes;

class UndoList {
  /** @type {LiveState[]} */
  past = [];
  /** @type {LiveState[]} */
  future = [];
  /** @type {unknown} */
  action = null;

  /**
   * @param {LiveState} before
   * @param {unknown} action Changes that follow each other in the same action, such as one drag, are undone together.
   */
  note(before, action) {
    if (action === null || action !== this.action) this.past = [...this.past.slice(-MOST_UNDONE), before];
    this.future = [];
    this.action = action;
  }

  /**
   * @param {LiveState} present
   * @param {boolean} isForwards
   */
  travel(present, isForwards) {
    const [from, to] = isForwards ? [this.future, this.past] : [this.past, this.future];
    const state = from.pop();
    if (state) to.push(present);
    this.action = null;
    return state ?? present;
  }
}

/** @type {(value: unknown) => value is number[]} */
const areNumbers = (value) => Array.isArray(value) && value.every(Number.isFinite);

/** After `#`, the address has the place in the player, and then `&` and the state. Anybody may have written it. */
const liveAddress = {
  /** @type {Record<string, ((value: any) => boolean) | undefined>} For the parts that are not text. */
  checks: {
    changes: (rows) => Array.isArray(rows) && rows.every(areNumbers),
    setting: ({ centres, rows, columns, order, height, symmetric }) => [centres, rows, columns, order, [height]].every(areNumbers) && typeof symmetric === "boolean",
    ranges: (edges) => areNumbers(edges) && edges.length === 4 && edges[0] < edges[2] && edges[1] < edges[3],
    myLine: (ends) => areNumbers(ends) && ends.length === 4,
    shown: (names) => Array.isArray(names) && names.every((name) => SWITCHES.includes(name)),
    move: (number) => Number.isInteger(number) && number >= 0,
    enlarged: Number.isInteger,
  },

  /** @param {LiveState} state */
  spelled(state) {
    const parts = Object.entries(state).filter(([name, value]) => (value !== "" || name === "text") && value !== null);
    return String(new URLSearchParams(parts.map(([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value)])));
  },

  /** @returns {LiveState} What is missing or makes no sense is as at the start. */
  read() {
    const given = new URLSearchParams(addressedState());
    const state = startingState(startOf(given.get("start") ?? "").key);
    for (const [name, text] of given) {
      const check = Object.hasOwn(this.checks, name) && this.checks[name];
      try {
        if (check && check(JSON.parse(text))) Object.assign(state, { [name]: JSON.parse(text) });
      } catch {
        continue;
      }
      if (name === "text" || name === "spare" || name === "x" || name === "y") state[name] = text.replace(/\r\n?/g, "\n");
      if (name === "model" && MODELS.includes(text)) state.model = text;
      if (name === "mark" && (text === "." || text === ",")) state.mark = text;
    }
    return state;
  },
};
