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
type NameRecord = { text: string; colour: string; rank: number; towards: number; isText: boolean };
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
  figures: { at: Pair; text: string; colour: string; step: number; isText: boolean }[];
  /** Where a tool has numbers, which no name may cover. */
  clear?: Edges | null;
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

type StepRecord = [operation: string, inputs: number[], numbers?: number[]];
type ReplayOperation = (numbers: number[], ...inputs: number[][]) => number[];
/** See LiveLength in story/live_sheets.py. */
type LengthRecord = [step: number, name: string, row: number, column: number, pivot: number | null, sense: number];
type MoveRecord = [sheet: number, sentence: string, steps: number[], used: number[], similar: number[]];
type FormulaTree = number | string | FormulaNode;
interface FormulaNode extends Array<FormulaTree> {
  0: string;
}

/** Its numbers are those of steps. `unit` is the point O. */
interface LiveSheetRecord {
  title: string;
  letter: string;
  axis: string;
  unit: number;
  laid: number[];
  reduced: number[];
  reading: number;
  answer: number;
  lines: [step: number, pen: string, points: number[], swing: number][];
  dots: [step: number, radius: number, colour: string][];
  names: [step: number, text: string, colour: string, rank: number, towards: number][];
}

interface ProtocolRecord {
  symmetric: boolean;
  steps: StepRecord[];
  lengths: LengthRecord[];
  /** The same lengths, which the script sorts when it first needs them. */
  byStep?: Record<number, LengthRecord>;
  sheets: LiveSheetRecord[];
  moves: MoveRecord[];
}

interface ModelRecord {
  text: string;
  names: string[];
  columns: string[];
  response: string;
  predictors: string[];
  terms: FormulaTree[];
  offset: FormulaTree;
  weight: string | null;
  stdev: string | null;
  /** What the engine takes off the data that came with the model. */
  centres?: number[];
}

/** A table with its model, or else rows of equations. */
type StartRecord = { key: string; title: string; names: string[]; notes: string[]; table: string; model: ModelRecord | null; rows: Rows };

interface LiveRecord {
  protocols: ProtocolRecord[];
  pens: Record<string, PenRecord>;
  starts: StartRecord[];
  mostPoints: number;
}

type Blanks = Record<string, string | number>;
type DecimalMark = "." | ",";
/** Places in the pasted text. */
type Stretch = { start: number; end: number };
type Cell = Stretch & { text: string };
type CellRow = Stretch & { line: number; cells: Cell[] };
type TablePoint = { row: CellRow; values: Map<string, number> };

/** See trials.js. */
type Setting = { centres: number[]; symmetric: boolean; order: number[]; rows: number[]; columns: number[]; height: number };
/** What a sheet finds, and the value of it that O stands for. */
type Meaning = { name: string; origin: number; isText: boolean };

/** Points with their model, or typed equations. See fitting.js for the methods. */
interface LiveProblem {
  names: string[];
  shownNames: string[];
  symmetric: boolean;
  /** Its equations are sums over points or observation equations. */
  isSummed: boolean;
  notes: string[];
  fileText: string;
  centreChoices(): number[][];
  accepts(centres: number[]): boolean;
  sums(centres: number[]): Rows;
  expansion(centres: number[]): Rows;
  meanings(centres: number[]): Meaning[];
  explanation(centres: number[]): string;
}

interface LiveState {
  /** The key of the problem that it began as. */
  start: string;
  model: string;
  text: string;
  /** The table while equations are typed, or the other way round. */
  spare: string;
  /** Titles of columns. */
  x: string;
  y: string;
  mark: DecimalMark | "";
  /** What was added by hand to the sums on the sheets. */
  changes: Rows | null;
  setting: Setting | null;
  /** The values at the edges of the plot. */
  ranges: Edges | null;
  /** Two points of it. */
  myLine: Edges | null;
  shown: string[];
  move: number;
  /** The number of a sheet, or −1. */
  enlarged: number;
}

/** Which steps are drawn so far, which the present move draws, which it works from, and the corners of its similar triangles. */
type Progress = { isDrawn: (step: number) => boolean; fresh: number[]; used: number[]; similar: number[] };
type PlottedCurve = { look: string; residuals: number[]; heightAt: ((x: number) => number) | null; equation: string };

type Drawing = { strokes: { path: Pair[]; pen: PenRecord; look?: string }[]; dots: (DotRecord & { at: Pair })[] };
type NameOnSheet = { at: Pair; text: string; colour: string; towards: number; look: string; needed: boolean; isText?: boolean };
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
  table: HTMLTextAreaElement;
  file: HTMLInputElement;
  starts: HTMLSelectElement;
  model: HTMLSelectElement;
  "x-column": HTMLSelectElement;
  "y-column": HTMLSelectElement;
  "move-slider": HTMLInputElement;
  keys: HTMLDialogElement;
  "text-dialog": HTMLDialogElement;
  "problem-text": HTMLTextAreaElement;
}

type ById = <Id extends string>(id: Id) => Id extends keyof ElementsById ? ElementsById[Id] : HTMLElement;
