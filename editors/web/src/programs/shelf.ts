// The user's programs in the browser's storage, one key each. What was once stored must open in every later version.

import { isRecord } from "../support";

export interface Program {
  name: string;
  text: string;
  /** In Base64, the file that it came from, if that was not plain UTF-8. Saving follows its encoding and line ends. */
  original?: string;
}

const VERSION = 1;
const PREFIX = "janus-playground/program/";

export class Shelf {
  /** Even asking for the storage fails where the user has forbidden it. */
  constructor(private readonly storage: () => Storage) {}

  /** By their ids, the oldest first. */
  all(): Map<string, Program> {
    const programs = new Map<string, Program>();
    for (const id of this.ids()) {
      const program = this.get(id);
      if (program) {
        programs.set(id, program);
      }
    }
    return programs;
  }

  /** A later version may add members, but keeps `name` and `text`. What cannot be read is left alone. */
  get(id: string): Program | undefined {
    try {
      const stored: unknown = JSON.parse(this.storage().getItem(PREFIX + id) ?? "null");
      if (!isRecord(stored) || typeof stored.name !== "string" || typeof stored.text !== "string") {
        return undefined;
      }
      const original = typeof stored.original === "string" ? stored.original : undefined;
      return { name: stored.name, text: stored.text, original };
    } catch {
      return undefined;
    }
  }

  /** Fails if the storage is full or forbidden. */
  put(id: string, program: Program): void {
    this.storage().setItem(PREFIX + id, JSON.stringify({ version: VERSION, ...program }));
  }

  remove(id: string): void {
    this.storage().removeItem(PREFIX + id);
  }

  newId(): string {
    return `${Date.now()}-${Math.random().toString(36).slice(2)}`;
  }

  /** `name`, with a number if one of the programs has it already. */
  freeName(name: string): string {
    const taken = new Set([...this.all().values()].map((program) => program.name));
    let candidate = name;
    for (let number = 2; taken.has(candidate); number++) {
      candidate = name.replace(/(\.[^.]*)?$/, `-${number}$1`);
    }
    return candidate;
  }

  private ids(): string[] {
    try {
      const keys = Object.keys(this.storage()).filter((key) => key.startsWith(PREFIX));
      return keys.map((key) => key.slice(PREFIX.length)).sort();
    } catch {
      return [];
    }
  }
}
