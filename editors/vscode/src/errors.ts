export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The binary's messages are phrases, in lower case and without a full stop. */
export function asSentence(phrase: string): string {
  return phrase.charAt(0).toUpperCase() + phrase.slice(1) + (/[.?!]$/.test(phrase) ? "" : ".");
}

/** A notification reads `[text](target)` as a link, and a message may quote the program. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "] (");
}
