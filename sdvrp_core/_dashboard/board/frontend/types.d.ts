/* What Python sends (`_present/board`) and takes (`board/actions.py`). Times are minutes. */

type Span = [from: number, to: number];
type Point = [lat: number, lon: number];

interface Load {
  order: string;
  customer: string;
  product: string;
  load: string;
  tint: number;
  window: Span | null;
  shut: Span[];
  terms: string[];
}

interface Waiting extends Load {
  reason: string;
}

interface Trip extends Load {
  depot: string;
  depots: string[];
  preloaded: boolean;
  loadAt: number;
  unloadAt: number;
  end: number;
  begun: boolean;
  pinned: boolean;
  changed: boolean;
  faults: string[];
  missed: string[];
}

interface Truck {
  name: string;
  facts: string;
  work: string;
  home: string;
  hours: Span;
  /** So many of its first trips cannot be moved. */
  settled: number;
  /** It takes no further trip. */
  closed: boolean;
  pinned: boolean;
  late: string;
  breakdown: { at: number | null; text: string; lost: string | null } | null;
  faults: string[];
  steps: [kind: string, from: number, to: number, place: string][];
  trips: Trip[];
}

interface Place {
  truck: string;
  /** From 1. */
  position: number;
}

interface Answer {
  serial: number;
  kind: "done" | "refused";
  text: string;
  faults: string[];
  place: Place | null;
}

interface MapData {
  customers: [name: string, at: Point][];
  depots: [name: string, at: Point, kind: string][];
  /** JSON. */
  base: string;
}

interface Data {
  revision: string;
  /** The id of the last action that was dealt with. */
  answered: string;
  busy: boolean;
  canUndo: boolean;
  canRedo: boolean;
  first: number;
  last: number;
  now: number | null;
  date: string | null;
  status: { kind: "sound" | "short" | "broken"; verdict: string; facts: string };
  answer: Answer | null;
  trucks: Truck[];
  tray: Waiting[];
  map: MapData | null;
}

interface Action {
  kind: "move" | "depot" | "pin" | "now" | "undo" | "redo" | "breakdown" | "late" | "cancellation";
  source?: Choice;
  /** Of a move; none is the tray. */
  target?: Place | null;
  text?: string;
  on?: boolean;
}

/** A truck, one of its trips (with a position), or a load in the tray (with an order alone). */
interface Choice {
  truck?: string;
  position?: number;
  order?: string;
}

interface Board {
  root: ShadowRoot;
  frame: HTMLElement;
  data: Data;
  choice: Choice;
  choose(choice: Choice): void;
  send(action: Action): void;
  /** Whether an action would be sent: none is awaited, and no replanning runs. */
  isReady(): boolean;
}

interface Mount {
  data: Data;
  parentElement: ShadowRoot;
  setTriggerValue(name: string, value: unknown): void;
}

/** The modules' text by file name, which `component.py` puts before the loader. */
declare const SOURCES: Record<string, string>;
