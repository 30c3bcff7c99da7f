// What the player's page hands to its script (see records.py and live_record.py), and what the scripts hand each other.

type Pair = [x: number, y: number];
/** The least x and y, then the greatest. */
type Edges = [number, number, number, number];
type Rows = number[][];
type Attributes = Record<string, string | number>;
type Lens = { x: number; y: number; scale: number };

/** Widths, dashes and radii are in units that do not change with the zoom. */
type PenRecord = [colour: string, width: number, dashes: number[]];
/** The step of the protocol that an item shows, and the slide in which it appears; −1 if it is there from the start. */
type Made = { step: number; slide: number };
type DotRecord = { radius: number; colour: string };
type NameRecord = { text: string; colour: string; rank: number; towards: number };
type MarkRecord = Made & { at: Pair; text: string };

interface SheetRecord {
  title: string;
  subtitle: string;
  notes: string[];
  box: Edges;
  strokes: (Made & { path: Pair[]; pen: PenRecord })[];
  dots: (Made & DotRecord & { at: Pair })[];
  names: (Made & NameRecord & { at: Pair })[];
  marks: MarkRecord[];
}

interface FramingRecord {
  sheet: number;
  box: Edges;
  focus: Pair;
  uses: number[];
  /** What is found, written on the sheet in place of the name of `step`. */
  figures: { at: Pair; text: string; colour: string; step: number }[];
}

/** A slide that shows a card has only its seconds. */
interface SlideRecord {
  seconds: number;
  framing?: FramingRecord;
  tool?: { name: string; middle: Pair } | null;
  source?: FramingRecord & { caption: string; middle: Pair };
  table?: { number: number; lit: string[]; used: string[] };
}

type ChapterRecord = { name: string; visits: { first: number; label: string; title: string }[] };

interface StoryRecord {
  sheets: SheetRecord[];
  slides: SlideRecord[];
  chapters: ChapterRecord[];
  afterLesson: number;
  words: Record<string, string>;
  live: LiveRecord | null;
}

type StepRecord = [operation: string, inputs: number[], numbers: number[]];
type ReplayOperation = (numbers: number[], ...inputs: number[][]) => number[];
/** `unit` is the millimetres that stand for 1. The absolute terms are the last column. */
type LengthRecord = { step: number; name: string; unit: number; row: number; column: number };
type FormulaTree = number | string | FormulaNode;
interface FormulaNode extends Array<FormulaTree> {
  0: string;
}

interface LiveSheetRecord {
  title: string;
  laid: LengthRecord[];
  reduced: LengthRecord[];
  reading: LengthRecord;
  answer: number;
  lines: { pen: PenRecord; points: number[]; swing: number }[];
  dots: (DotRecord & { step: number })[];
  names: (NameRecord & { step: number })[];
}

interface FitRecord {
  columns: [title: string, values: number[]][];
  response: string;
  predictor: string | null;
  weight: string | null;
  stdev: string | null;
  terms: FormulaTree[];
  offset: FormulaTree;
  reducedTerms: FormulaTree[];
  toFactors: Rows;
  ranges: Edges;
  plot: Edges;
  head: string;
}

interface LiveRecord {
  steps: StepRecord[];
  sheets: LiveSheetRecord[];
  paper: number;
  names: string[];
  typedNames: string[];
  symmetric: boolean;
  mixed: boolean;
  given: Rows;
  drawn: Rows;
  left: Rows;
  right: Rows;
  undoLeft: Rows;
  undoRight: Rows;
  /** The user's equation for each row of the sheets, and the user's unknown for each column. */
  equationOf: number[];
  unknownOf: number[];
  fit: FitRecord | null;
}

type Drawing = { strokes: { path: Pair[]; pen: PenRecord; look?: string }[]; dots: (DotRecord & { at: Pair })[] };
type NameOnSheet = { at: Pair; text: string; colour: string; towards: number; look: string; needed: boolean };
/** Its middle and the end of its leader are counted from its point, in pixels. */
type PlacedName = NameOnSheet & { dx: number; dy: number; tip: Pair | null; halfWidth: number; halfHeight: number };
type Surroundings = { toPixels: (point: Pair) => Pair; area: Edges; lines: [Pair, Pair][]; taken: Edges[] };

interface ElementsById {
  sheet: SVGSVGElement;
  source: SVGSVGElement;
  axes: SVGSVGElement;
  chapter: HTMLSelectElement;
  speed: HTMLSelectElement;
  slider: HTMLInputElement;
  keys: HTMLDialogElement;
  "text-dialog": HTMLDialogElement;
  "problem-text": HTMLTextAreaElement;
}

type ById = <Id extends string>(id: Id) => Id extends keyof ElementsById ? ElementsById[Id] : HTMLElement;
