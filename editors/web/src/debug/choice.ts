// What a run starts from, and how to get to a place in it. Links hold these.

export interface RunChoice {
  /** A procedure other than the program's own entry. */
  entry?: string;
  /** Start at the end, with the given result. */
  backward?: boolean;
  /** By the name of a variable, its value as `janus run` prints it. */
  values?: Record<string, string>;
  input?: string;
  /** A whole store as JSON. It stays text, since its integers may be of any length. */
  store?: string;
}

/** A console command by which the user changed the store. */
export interface StoreEdit {
  step: number;
  /** From 1, the outermost. */
  frame?: number;
  command: string;
}

/** Where a run breaks a clause of a contract, at which the machine itself would not stop. */
export interface BrokenClause {
  step: number;
  message: string;
}

export interface Destination {
  edits: StoreEdit[];
  step: number;
}
