// Small helpers that know nothing of Janus.

/** Tells its listeners of something, in the order in which they came. */
export class Signal<Value = void> {
  private readonly listeners: ((value: Value) => void)[] = [];

  listen(listener: (value: Value) => void): void {
    this.listeners.push(listener);
  }

  send(value: Value): void {
    for (const listener of this.listeners) {
      listener(value);
    }
  }
}

/** The function that it gives runs `task` once it has not been called for so long. */
export function debounced(milliseconds: number, task: () => void): () => void {
  let timer: number | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(task, milliseconds);
  };
}

/**
 * The function that it gives runs `refresh`, but never two at once: calls during one lead to one more.
 * A refresh fails only if its worker has gone, which is reported elsewhere, or its question is out of date.
 */
export function oneAtATime(refresh: () => Promise<unknown>): () => void {
  let isBusy = false;
  let isWanted = false;
  const loop = async (): Promise<void> => {
    isBusy = true;
    while (isWanted) {
      isWanted = false;
      await refresh().catch((error: unknown) => console.debug(error));
    }
    isBusy = false;
  };
  return () => {
    isWanted = true;
    if (!isBusy) {
      void loop();
    }
  };
}

/** The language client rejects with plain objects that have a `message`. */
export function messageOf(error: unknown): string {
  return isRecord(error) && typeof error.message === "string" ? error.message : String(error);
}

export function asSentence(text: string): string {
  const sentence = text.charAt(0).toUpperCase() + text.slice(1);
  return /[.!?…]$/.test(sentence) ? sentence : `${sentence}.`;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
