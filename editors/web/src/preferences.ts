// Small choices that outlast a visit. Where the browser keeps nothing, they last until the page is left.

type Name = "theme" | "hints" | "guide" | "latest";

const PREFIX = "janus-playground/";

export function recall(name: Name): string | undefined {
  try {
    return localStorage.getItem(PREFIX + name) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(name: Name, value: string): void {
  try {
    localStorage.setItem(PREFIX + name, value);
  } catch {
    // Losing a preference is not worth a warning.
  }
}
