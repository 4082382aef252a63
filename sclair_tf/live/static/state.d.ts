/** What the page asks of `sclair live` or of the site's own recogniser, and what it is told. */

/** A text, parted at the caret. */
export interface Split {
  before: string;
  after: string;
}

/** A higher revision is newer. */
export type Field = Split & { revision: number };

export interface Source {
  /** Differs whenever the clock or the device may. */
  key: string;
  kind: "phone" | "board" | "file" | "drawing";
}

export interface Backend {
  /** Calls `show` with every part of the state, and then with those that change. */
  listen(show: (news: Partial<State>) => void): void;
  /** Each of these rejects with a sentence for the user. */
  command(name: string, message: object): Promise<void>;
  /** Replaces the text if it still is `was`, and gives the field as it then is. */
  edit(was: string, now: Split): Promise<{ accepted: boolean; field: Field }>;
  /** Rows of seconds, m/s² and rad/s. last: no more will follow. */
  feed(source: Source, rows: number[][], last?: boolean): Promise<void>;
}

export interface Letter {
  letter: string;
  confidence: number;
  start: number;
  end: number;
  stroke: number[][];
}

export interface Take {
  file: string;
  label: string;
  stroke: number[][];
}

export interface State {
  /** Why nothing can be heard from the server, or "" once it can again. */
  outage: string;
  /** Why words are not corrected, or "" once they are. */
  english: string;
  setup: { links: { phone?: string; push?: string }; replay: boolean; data: string };
  typist: { held: boolean; warning: string } | null;
  source: {
    name: string | null;
    remark: string;
    receiving: boolean;
    rate?: number;
    axes?: string;
    mounting?: string;
  };
  field: Field;
  strip: {
    composing: string[];
    completions: string[];
    swipe: boolean;
    /** The other readings of the finished word at the caret. */
    readings: { number: number; text: string; choices: string[] } | null;
  };
  text: {
    last: {
      letter: string;
      confidence: number;
      alternatives: { letter: string; confidence: number }[];
    } | null;
  };
  keyboard: {
    mode: string;
    modes: string[];
    gestures: boolean;
    command: { command: string; start: number; end: number } | null;
    words: boolean;
    problem: string;
  };
  hand: {
    file: string;
    profiles: { file: string; name: string }[];
    earlier: boolean;
    learn: boolean;
    learnt: number;
    learnt_file: string | null;
  };
  vocabulary: string[];
  letters: Letter[];
  guide: {
    writer: string;
    kind: string;
    prompt: string | null;
    gesture: boolean;
    recording: boolean;
    done: number;
    skipped: number;
    total: number;
    last: { label: string; file: string } | null;
    take: Letter | null;
    /** What was read of a phrase that waits to be kept or redone. */
    read: string | null;
    problem: string;
  } | null;
  takes: { writer: string; takes: Take[] } | null;
  profile: { file: string; notes: string[]; warnings: string[] } | null;
  signal: number[][];
}
