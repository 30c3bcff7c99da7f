/* exported LiveInput */
/* Where the numbers come in: the text, a file, the historical sets, the model, and how the text was read. */

// In bytes. No table of a few hundred points is larger.
const LARGEST_FILE = 2e6;
// In milliseconds. Typing is undone in the stretches between such pauses.
const TYPING_PAUSE = 1000;
const LONG_TEXT = 600;

/** @param {ArrayBuffer} contents as spreadsheets save them: in UTF-8, in UTF-16 with its mark, or in Windows' code page */
function decoded(contents) {
  const [first, second] = new Uint8Array(contents);
  const encoding = first === 0xff && second === 0xfe ? "utf-16le" : first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(contents);
  } catch {
    return new TextDecoder("windows-1252").decode(contents);
  }
}

/** @param {string} text */
const looksLikeEquations = (text) => /=/.test(text) && text.split("\n").every((line) => /=|^\s*(#|kind:|$)/.test(line));

class LiveInput {
  area = byId("table");
  typing = { time: 0 };

  /** @param {LiveView} view */
  constructor(view) {
    this.view = view;
    const { area } = this;
    area.addEventListener("input", (event) => {
      const isTyped = event instanceof InputEvent && /^(insertText|insertLineBreak|delete)/.test(event.inputType);
      if (!isTyped || Date.now() > this.typing.time + TYPING_PAUSE) this.typing = { time: 0 };
      this.typing.time = Date.now();
      this.takeText(area.value, isTyped ? { mark: view.state.mark } : {}, this.typing);
    });
    area.addEventListener("scroll", () => byId("table-marks").scrollTo(area.scrollLeft, area.scrollTop));
    // A table can be pasted or dropped anywhere.
    document.addEventListener("paste", (event) => {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if (!byId("live").hidden && text.includes("\n") && !document.activeElement?.matches("textarea, input[type=text]")) this.takeText(text);
    });
    byId("live").addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
    byId("live").addEventListener("drop", (event) => {
      if (event.dataTransfer?.files.length) event.preventDefault();
      this.open(event.dataTransfer?.files[0]);
    });
    byId("open-file").addEventListener("click", () => byId("file").click());
    byId("file").addEventListener("change", () => this.open(byId("file").files?.[0]).then(() => (byId("file").value = "")));
    byId("starts").addEventListener("change", () => this.takeStart());
    byId("model").addEventListener("change", () => this.takeModel(byId("model").value));
    byId("x-column").addEventListener("change", () => this.takeColumns("x"));
    byId("y-column").addEventListener("change", () => this.takeColumns("y"));
    byId("remedy").addEventListener("click", () => this.remedy?.act());
  }

  /**
   * @param {string} given
   * @param {Partial<LiveState>} kept
   * @param {unknown} action
   */
  takeText(given, kept = {}, action = null) {
    const [text, { state }] = [given.replace(/\r\n?/g, "\n").replace(/^\ufeff/, ""), this.view];
    const turned = state.model !== "equations" && looksLikeEquations(text) && text.trim().includes("\n") ? { model: "equations", spare: state.text } : {};
    this.view.change({ text, mark: "", changes: null, ...turned, ...kept }, action, "anew");
  }

  /** @param {File | undefined} file */
  async open(file) {
    if (!file) return;
    const text = file.size > LARGEST_FILE ? "" : decoded(await file.arrayBuffer());
    if (file.size > LARGEST_FILE) this.view.say(filled(story.words.largeFile, { most: story.live?.mostPoints ?? 0 }));
    else if (text.includes("\0")) this.view.say(story.words.notText);
    else this.takeText(text, this.view.state.model === "equations" && !looksLikeEquations(text) ? { model: "line" } : {});
  }

  takeStart() {
    const [chosen, { shown }] = [byId("starts").value, this.view.state];
    byId("starts").selectedIndex = 0;
    const start = story.live?.starts[Number(chosen)];
    const empty = { ...startingState(""), model: "line", text: "x\ty\n", x: "", y: "" };
    this.view.change({ ...(start ? startingState(start.key) : empty), shown }, null, "anew");
  }

  /** @param {string} model The table and the equations each wait while the other is in use. */
  takeModel(model) {
    const { state, problem, given } = this.view;
    const wantsEquations = model === "equations";
    if (wantsEquations === (state.model === "equations") || wantsEquations === looksLikeEquations(state.text)) {
      return this.view.change({ model, changes: null }, null, "anew");
    }
    const sums = problem && given.length ? equationsText(given, typedNames(problem.names)) : "";
    this.view.change({ model, text: state.spare || (wantsEquations ? sums : "x\ty\n"), spare: state.text, changes: null }, null, "anew");
  }

  /** @param {"x" | "y"} chosen Choosing the other's column exchanges them. */
  takeColumns(chosen) {
    const [x, y] = [byId("x-column").value, byId("y-column").value];
    const [[oldX], oldY] = [this.view.model?.predictors ?? [x], this.view.model?.response ?? y];
    const columns = x !== y || this.view.state.model === "columns" ? { x, y } : chosen === "x" ? { x, y: oldX } : { x: oldY, y };
    this.view.change({ ...columns, changes: null }, null, "anew");
  }

  /** @returns {{name: string, act: () => void} | null} What a button offers for a fault or a doubt. */
  get remedy() {
    const [{ view, area }, { words }] = [this, story];
    const { fault, table } = view;
    if (fault?.key === "inRows") return { name: words.turn, act: () => this.takeText(PointTable.turned(view.state.text)) };
    if (fault?.stretch) {
      const { start, end } = fault.stretch;
      const act = () => {
        area.focus();
        area.setSelectionRange(start, end);
        this.revealFault();
      };
      return { name: words.showFault, act };
    }
    if (fault || !table?.doubt) return null;
    return { name: words.otherReading, act: () => view.change({ mark: table.mark === "." ? "," : ".", changes: null }, null, "anew") };
  }

  revealFault() {
    const marks = byId("table-marks");
    reveal(marks, marks.querySelector("mark"));
    this.area.scrollTo(marks.scrollLeft, marks.scrollTop);
  }

  show() {
    const [{ area, remedy }, { state, fault, problem, table, model }] = [this, this.view];
    // Laying out a long text takes longer than all the drawing, so it waits for the end of a drag.
    const isWaiting = dragging.held && state.text.length > LONG_TEXT;
    if (!isWaiting && area.value !== state.text) area.value = state.text;
    area.setAttribute("aria-invalid", String(Boolean(fault)));
    this.markFault(fault?.stretch ?? null);
    const own = startOf(state.start).model;
    const hasOwn = own !== null && kindOfModel(own) === "own";
    Object.assign(byId("own-model"), { hidden: !hasOwn, disabled: !hasOwn });
    setText(byId("own-model"), hasOwn ? own.text.replaceAll("`", "") : "");
    if (byId("model").value !== state.model) byId("model").value = state.model;
    setAttributes(byId("live"), { "data-kind": state.model === "equations" ? "equations" : "points" });
    byId("column-choice").hidden = !table || !model || state.model === "own";
    byId("x-choice").hidden = state.model === "columns";
    if (table && model) {
      this.offer(byId("x-column"), table.choices, model.predictors[0]);
      this.offer(byId("y-column"), table.choices, model.response);
    }
    const notes = fault ? [fault.message] : [...(table?.doubt ? [table.doubt] : []), ...(problem?.notes ?? [])];
    setText(byId("how-read"), notes.join(" "));
    byId("reading").className = fault ? "fault" : notes.length > 1 ? "doubt" : "";
    byId("remedy").hidden = !remedy;
    setText(byId("remedy"), remedy?.name ?? "");
  }

  /** @param {Stretch | null} stretch A copy of the text lies behind it, and shows only this mark. */
  markFault(stretch) {
    const [marks, { text }] = [byId("table-marks"), this.view.state];
    marks.replaceChildren();
    if (!stretch) return;
    marks.append(text.slice(0, stretch.start));
    htmlElement(marks, "mark", text.slice(stretch.start, stretch.end));
    marks.append(`${text.slice(stretch.end)}\n\n`);
    marks.scrollTo(this.area.scrollLeft, this.area.scrollTop);
    this.revealFault();
  }

  /** @type {(select: HTMLSelectElement, titles: string[], chosen: string) => void} */
  offer = (select, titles, chosen) => {
    if (JSON.stringify([...select.options].map((option) => option.value)) !== JSON.stringify(titles)) {
      select.replaceChildren(...titles.map((title) => new Option(title, title)));
    }
    if (select.value !== chosen) select.value = chosen;
  };
}
