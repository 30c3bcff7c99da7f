/* exported LivePanel */
/* The numbers of the live view: the equations to type in, the marks as a table, and the answer beside its check. */

const ANSWER_DIGITS = 7;

class LivePanel {
  /** @type {HTMLInputElement[]} */
  inputs = [];
  /** @type {HTMLInputElement | null} What is being typed is not rewritten. */
  typing = null;
  builtFor = "";
  /** @type {ProtocolRecord | null} */
  protocol = null;

  /** @param {LiveView} view */
  constructor(view) {
    this.view = view;
  }

  get hasFault() {
    return this.inputs.some((input) => input.getAttribute("aria-invalid") === "true");
  }

  /** @param {LiveProblem} problem */
  build({ names, shownNames }) {
    const { words } = story;
    for (const id of ["coefficient-rows", "answer-rows"]) byId(id).replaceChildren();
    byId("live").style.setProperty("--unknowns", String(names.length));
    byId("numbers").classList.toggle("many", names.length > 2);
    this.inputs = names.flatMap((name, row) => {
      const line = htmlElement(byId("answer-rows"), "tr");
      htmlElement(line, "th", shownNames[row]).scope = "row";
      htmlElement(line, "td").dataset.unknown = htmlElement(line, "td").dataset.check = name;
      const equation = htmlElement(byId("coefficient-rows"), "tr");
      return [...shownNames, null].map((unknown, column) => {
        const cell = htmlElement(equation, "td", column ? "+ " : "");
        const input = Object.assign(htmlElement(cell, "input"), { type: "text", autocomplete: "off", spellcheck: false });
        cell.append(` ${unknown ?? "= 0"}`);
        input.dataset.coefficient = `${row},${column}`;
        input.ariaLabel = `${words.equation} ${row + 1}, ${unknown ?? words.absolute}`;
        for (const event of ["input", "change"]) input.addEventListener(event, () => this.take(input, row, column));
        return input;
      });
    });
  }

  /** @type {(input: HTMLInputElement, row: number, column: number) => void} */
  take = (input, row, column) => {
    const value = parsed(input.value);
    const isTaken = Math.abs(value) <= LARGEST_NUMBER ** 3;
    input.setAttribute("aria-invalid", String(!isTaken));
    this.typing = input;
    if (isTaken) this.view.typeCoefficient(row, column, value, input);
    else this.view.say();
    this.typing = null;
  };

  /** @param {ReplayedSheets} sheets */
  buildMarks({ protocol, lengths }) {
    this.protocol = protocol;
    byId("mark-rows").replaceChildren();
    protocol.sheets.forEach((sheet, number) => {
      const row = htmlElement(byId("mark-rows"), "tr");
      htmlElement(row, "th", sheet.letter).scope = "row";
      for (let skipped = 0; skipped < number; skipped++) htmlElement(row, "td");
      for (const step of sheet.reduced) {
        const cell = Object.assign(htmlElement(row, "td"), { title: lengths[step][1] });
        if (protocol.sheets.length < 3) htmlElement(cell, "small", `${cell.title} `);
        htmlElement(cell, "span").dataset.mark = "";
      }
    });
  }

  show() {
    const { problem, sheets, fault } = this.view;
    if (!problem || !sheets) return;
    if (this.builtFor !== JSON.stringify(problem.names)) this.build(problem);
    if (this.protocol !== sheets.protocol) this.buildMarks(sheets);
    this.builtFor = JSON.stringify(problem.names);
    const [answer, checked] = [sheets.readings, numericCheck(sheets.equations)].map((values) => this.view.inUsersTerms(values).map((value) => (fault ? NaN : value)));
    this.showEquations(checked);
    /** @type {(selector: string, texts: string[]) => void} */
    const write = (selector, texts) => byId("live").querySelectorAll(selector).forEach((cell, at) => setText(cell, texts[at]));
    write("[data-mark]", sheets.protocol.sheets.flatMap((sheet) => sheet.reduced.map((step) => spelled(sheets.value(step), 4))));
    write("[data-unknown]", answer.map((value) => typed(value, ANSWER_DIGITS)));
    const noise = 1e-12 * Math.max(...checked.map(Math.abs));
    write("[data-check]", checked.map((value, at) => typed(answer[at] === 0 && Math.abs(value) < noise ? 0 : value, ANSWER_DIGITS)));
    setText(byId("equations-title"), problem.isSummed ? story.words.normalEquations : story.words.theEquations);
    setText(byId("fitted"), problem instanceof FittedPoints && answer.every(Number.isFinite) ? problem.equation(answer, this.read, sheets.setting.centres) : "");
    setText(byId("way-back"), fault ? "" : this.wayBack.join("\n"));
  }

  /** What the graduations of the sheets give. */
  get read() {
    return this.view.sheets?.readings.map((reading, at) => this.view.meanings[at].origin + reading) ?? [];
  }

  /** For each unknown that a reduction has altered, the line from the sheets to it. */
  get wayBack() {
    const [{ problem, sheets, meanings }, { read }] = [this.view, this];
    if (!problem || !sheets?.hasAnswer) return [];
    const [table, answer] = [problem.expansion(sheets.setting.centres), this.view.inUsersTerms(sheets.readings)];
    const symbols = meanings.map(({ name, isText }) => (isText ? `(${name})` : name));
    return meanings.flatMap(({ isText }, at) => {
      const used = [at, ...[...symbols.keys()].filter((column) => column !== at && table[at][column])];
      const inSymbols = sumText(used.map((column) => [table[at][column], symbols[column]]), 12);
      const inNumbers = sumText(used.map((column) => [table[at][column] * Math.sign(read[column]), spelled(Math.abs(read[column]), ANSWER_DIGITS)]), 12);
      const sides = [problem.shownNames[at], inSymbols, ...(symbols.length === 2 ? [inNumbers] : []), spelled(answer[at], ANSWER_DIGITS)];
      return isText ? [sides.join(" = ")] : [];
    });
  }

  /** @param {number[]} checked their computed answer */
  showEquations(checked) {
    const { given } = this.view;
    const size = given.length;
    // A decimal is shown whole. A number that has no end is cut short, unless that would alter the answer.
    const short = given.map((row) => row.map((value) => rounded(value, rounded(value, 13) === rounded(value, 15) ? 13 : 8)));
    const noise = 1e-7 * Math.max(...checked.map(Math.abs));
    const isAltered = numericCheck(short).some((value, at) => !(Math.abs(value - checked[at]) <= noise));
    const values = (isAltered ? given : short).flat();
    this.inputs.forEach((input, at) => {
      if (input === this.typing) return;
      const text = typed(values[at], 15);
      if (input.value !== text) input.value = text;
      input.removeAttribute("aria-invalid");
    });
    for (let column = 0; column <= size; column++) {
      const inputs = this.inputs.filter((_, at) => at % (size + 1) === column);
      const digits = String(clamp(Math.max(...inputs.map((input) => input.value.length)), 5, 22));
      for (const input of inputs) input.style.setProperty("--digits", digits);
    }
  }
}
