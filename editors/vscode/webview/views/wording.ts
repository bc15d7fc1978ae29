// How steps and π are written, wherever they are shown.

import type { Configuration, Story } from "./data";

export function formatCount(count: number): string {
  return count.toLocaleString("en");
}

export function formatControlStack({ stack, stackTruncated }: Configuration): string {
  return [...stack, stackTruncated ? "…" : "[]"].join(" : ");
}

/** Says how much of the run a story covers, so that a part is never taken for the whole. */
export function summarise(story: Story): string {
  const changes = story.points.length - 1;
  const counted = changes === 1 ? "1 change" : `${formatCount(changes)} changes`;
  const found = story.isSampled ? `A sample of ${counted}` : changes === 0 ? "No change" : counted;
  const sentences = [`${found} in steps ${formatCount(story.first)} to ${formatCount(story.last)}.`];
  if (story.isCancelled) {
    sentences.push("Cancelled there.");
  } else if (!story.isComplete) {
    sentences.push("The run goes further.");
  }
  if (story.hasAllBreakpoints === false) {
    sentences.push("Only the nearest breakpoint stops are marked.");
  }
  return sentences.join(" ");
}

export function shorten(text: string, characters: number): string {
  return text.length > characters ? `${text.slice(0, characters)}…` : text;
}
