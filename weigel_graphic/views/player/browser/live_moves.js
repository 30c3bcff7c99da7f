/* exported LiveMoves */
/* Stepping through the replayed construction, with the present numbers.

   Move 0 is the finished drawing. Move 1 says where the numbers come from, the recorded moves follow, and the last
   leads from the readings to the answer. */

const FIRST_RECORDED = 2;

class LiveMoves {
  /** @param {LiveView} view */
  constructor(view) {
    this.view = view;
    byId("step-through").addEventListener("click", () => this.go(this.number ? 0 : 1));
    byId("move-back").addEventListener("click", () => this.go(Math.max(this.number - 1, 1)));
    byId("move-on").addEventListener("click", () => this.go(this.number + 1));
    byId("move-slider").addEventListener("input", () => this.go(byId("move-slider").valueAsNumber));
  }

  get recorded() {
    return this.view.sheets?.protocol.moves ?? [];
  }

  get last() {
    return this.recorded.length + FIRST_RECORDED;
  }

  get number() {
    return Math.min(this.view.state.move, this.last);
  }

  /** @returns {MoveRecord | undefined} */
  get current() {
    return this.recorded[this.number - FIRST_RECORDED];
  }

  get sheet() {
    return this.current?.[0];
  }

  /** @param {number} number */
  go(number) {
    this.view.look({ move: clamp(number, 0, this.last) });
    // On a narrow screen the sheets lie under each other.
    if (this.sheet !== undefined) reveal(byId("live"), this.view.rack.all[this.sheet].figure);
  }

  /** @returns {Progress} */
  get progress() {
    const toCome = new Set(this.number ? this.recorded.slice(this.number - FIRST_RECORDED + 1).flatMap(([, , steps]) => steps) : []);
    const [, , fresh = [], used = [], similar = []] = this.current ?? [];
    return { isDrawn: (step) => !toCome.has(step), fresh, used, similar };
  }

  /** @param {number} step that made a length: its name, its value and its millimetres */
  figure(step) {
    const [{ view }, sheets] = [this, /** @type {ReplayedSheets} */ (this.view.sheets)];
    const meaning = view.meanings[sheets.protocol.sheets.findIndex((sheet) => sheet.reading === step)];
    const [name, value] = [meaning?.name ?? view.named(sheets.lengths[step][1]), sheets.value(step)];
    return { name, value: spelledFrom(meaning?.origin ?? 0, value, 5), length: `${spelled(roundedTo(sheets.millimetres(step), 0.1), 7)} mm` };
  }

  show() {
    const { number, last } = this;
    byId("live").classList.toggle("stepping", number > 0);
    byId("move-controls").hidden = !number;
    setText(byId("step-through"), number ? story.words.allLines : story.words.stepThrough);
    setAttributes(byId("move-slider"), { max: last, "aria-valuetext": filled(story.words.position, { step: number, count: last }) });
    byId("move-slider").valueAsNumber = number;
    setAttributes(byId("move-back"), { "aria-disabled": number <= 1 });
    setAttributes(byId("move-on"), { "aria-disabled": number === last });
  }

  /** @param {HTMLElement} holder for the sentence of this move, and its figures */
  tell(holder) {
    const [{ view, current }, { words }] = [this, story];
    const { problem, sheets } = view;
    if (!problem || !sheets) return;
    holder.replaceChildren();
    const sentence = htmlElement(holder, "span");
    if (this.number === 1) sentence.append(problem.explanation(sheets.setting.centres) || words.oneSheetEach);
    if (this.number === this.last) sentence.append([words.allRead, ...view.panel.wayBack].join(" \u2003"));
    if (!current) return;
    current[1].split("|").forEach((run) => {
      if (/^#[\da-f]{6}/.test(run)) htmlElement(sentence, "b", view.named(run.slice(7))).style.color = run.slice(0, 7);
      else sentence.append(view.named(run));
    });
    // A point that is given a new name at once is listed under that name only.
    const renamed = current[2].filter((step) => sheets.protocol.steps[step][0] === "letter").map((step) => sheets.protocol.steps[step][1][0]);
    const figures = current[2].filter((step) => sheets.lengths[step] && !renamed.includes(step)).map((step) => this.figure(step));
    htmlElement(holder, "span", figures.map(({ name, value, length }) => `${name} = ${value} (${length})`.replaceAll(" ", "\u00a0")).join(" \u2003")).className = "found";
  }
}
