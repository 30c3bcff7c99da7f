// What the player's page hands to its script.

type View = [left: number, top: number, width: number, height: number];
type Mark = { x: number; y: number; beat: number; text: string };
type Scene = { title: string; subtitle: string; view: View; notes: string[]; unit: number; marks: Mark[] };
type Visit = { first: number; label: string; title: string };

/** A beat that shows a card has only its seconds. */
interface Beat {
  seconds: number;
  scene?: number;
  focus?: [x: number, y: number];
  uses?: number[];
  tool?: string;
  source?: { scene: number; view: View; uses: number[]; caption: string } | null;
  twin?: number | null;
  cells?: string[];
}

interface Story {
  scenes: Scene[];
  beats: Beat[];
  chapters: { name: string; visits: Visit[] }[];
  words: { position: string; play: string; pause: string };
}

interface ElementsById {
  sheet: SVGSVGElement;
  source: SVGSVGElement;
  chapter: HTMLSelectElement;
  speed: HTMLSelectElement;
  slider: HTMLInputElement;
  keys: HTMLDialogElement;
}

type ById = <Id extends string>(id: Id) => Id extends keyof ElementsById ? ElementsById[Id] : HTMLElement;

interface ParentNode {
  querySelectorAll(selector: "[data-cell]"): NodeListOf<HTMLElement>;
  querySelectorAll(selector: "[data-beat]" | ".lettering" | ".lines path"): NodeListOf<SVGElement>;
}
