/** Air-writing for any page. Serve this module beside the other files of `sclair export --web`. */

/** Seconds on any clock; ax, ay, az in m/s² with gravity; gx, gy, gz in rad/s. */
export type Sample = number[];
export type Mode = "letters" | "digits" | "paused";

export interface Letter {
  letter: string;
  confidence: number;
  /** In seconds, on the samples' clock. */
  start: number;
  end: number;
  /** Where the forearm pointed, within the unit circle: x to the right, and y up. */
  stroke: number[][];
}

export interface Choice {
  /** In capitals, unless it is `cased`: one of the user's own words, with its own case. */
  text: string;
  cased?: boolean;
  /** It replaces the word before it too. */
  joins?: boolean;
}

export interface Word extends Choice {
  /** The letters as they were read. */
  raw: string;
  alternatives: Choice[];
  /** It is a completion that was taken. */
  completed?: boolean;
}

/** The `detail` of each event. */
export interface Events {
  /** A later reading of a letter comes again, at about the same time. */
  letter: Letter;
  /** The words that may yet change, and ways to finish the last, or else to go on. */
  composing: { words: Word[]; completions: Choice[]; swipeCompletes: boolean };
  word: Word;
  command: { command: "delete" | "enter" | "digits" | "pause"; start: number; end: number };
  mode: Mode;
  /** The user's words that English lacks, and all that `useVocabulary` needs next time. */
  vocabulary: { words: string[]; stored: string };
}

export interface Writer {
  /** Settles when English has arrived. Until then, words are as they were read. */
  english: Promise<void>;
  /** Returns a function that stops listening. */
  on<Name extends keyof Events>(name: Name, listener: (detail: Events[Name]) => void): () => void;
  /** Puts each word in at the field's caret, and obeys the commands. Returns a way to stop. */
  writeInto(field: HTMLTextAreaElement | HTMLInputElement): () => void;
  /** Reads this device's sensors. Call it from a tap. Gives a way to stop, or rejects with why. */
  useMotion(): Promise<() => void>;
  /** Each of these settles once its events have been sent. */
  push(samples: Sample[]): Promise<void>;
  /** Ends the letter and the word in progress, when the samples stop. */
  flush(): Promise<void>;
  /** Starts afresh, for another device. */
  restart(): Promise<void>;
  /** Makes the words being composed final. */
  finish(): Promise<void>;
  /** Says what stands before the caret. Words that are being composed are dropped. */
  follow(text: string): Promise<void>;
  /** Takes one of the latest completions. */
  complete(text: string): Promise<void>;
  /** These four wait for English. `stored` may also be a word a line. */
  useVocabulary(stored: string): Promise<void>;
  /** For a word that was typed or chosen. */
  addWord(word: string): Promise<void>;
  /** For a written word that was left standing. It joins the second time. */
  keepWord(word: string): Promise<void>;
  removeWord(word: string): Promise<void>;
  setMode(mode: Mode): Promise<void>;
  close(): void;
}

/** Starts the recogniser in a worker. It settles as soon as letters can be read. */
export function open(): Promise<Writer>;
