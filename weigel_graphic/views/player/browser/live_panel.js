/* exported LivePanel */
/* The numbers of the live view: the equations to type in, the marks as a table, and the answer beside its check. */

const ANSWER_DIGITS = 7;

class LivePanel {
  inputs = [...byId("coefficients").querySelectorAll("input")];
  /** @type {HTMLInputElement | null} What is being typed is not rewritten. */
  typing = null;

  /**
   * @param {LiveEquations} equations
   * @param {() => void} onType
   */
  constructor(equations, onType) {
    this.equations = equations;
    this.inputs.forEach((input, at) => {
      const take = () => {
        const value = parsed(input.value);
        const isNumber = Math.abs(value) < 1e150;
        input.setAttribute("aria-invalid", String(!isNumber));
        if (isNumber) equations.type(Math.floor(at / (equations.size + 1)), at % (equations.size + 1), value);
        this.typing = input;
        onType();
        this.typing = null;
      };
      input.addEventListener("input", take);
      input.addEventListener("change", take);
    });
  }

  get hasFault() {
    return this.inputs.some((input) => input.getAttribute("aria-invalid") === "true");
  }

  /**
   * @param {number[]} marks the values on the sheets after elimination
   * @param {number[]} answer as it was read
   */
  show(marks, answer) {
    const { checked } = this.equations;
    this.showEquations(checked);
    /** @type {(selector: string, texts: string[]) => void} */
    const write = (selector, texts) => byId("numbers").querySelectorAll(selector).forEach((cell, at) => setText(cell, texts[at]));
    write("[data-mark]", marks.map((value) => spelled(value, 4)));
    write("[data-unknown]", answer.map((value) => typed(value, ANSWER_DIGITS)));
    const noise = 1e-14 * Math.max(...checked.map(Math.abs));
    write("[data-check]", checked.map((value, at) => typed(answer[at] === 0 && Math.abs(value) < noise ? 0 : value, ANSWER_DIGITS)));
  }

  /** @param {number[]} checked their computed answer */
  showEquations(checked) {
    const { given, size } = this.equations;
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
