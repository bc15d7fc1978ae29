// The little of the debug protocol that the extension reads, and what the adapter adds to it.
// Lines and columns count from 1.

import type { Configuration } from "../../webview/views/data";

export interface AdapterMessage {
  seq?: number;
  type: "request" | "response" | "event";
  command?: string;
  arguments?: unknown;
  request_seq?: number;
  success?: boolean;
  message?: string;
  event?: string;
  body?: unknown;
}

/** Whether this message says that a new run has begun. The relay marks a restart that has not. */
export function beginsRun({ command, success, body }: AdapterMessage): boolean {
  const isRefused = (body as { isRefused?: boolean } | undefined)?.isRefused === true;
  return success === true && (command === "launch" || command === "restart") && !isRefused;
}

export interface SourceRange {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** The body of the event `janus/configuration`. */
export interface Stop extends Configuration {
  procedure: string;
  inverse: boolean;
  lastRange: SourceRange;
  nextRange: SourceRange;
}

/** A variable or cell, as `janus/lastChange` and `janus/story` take it. */
export type Place = { expression: string; frameId?: number } | { variablesReference?: number; name: string };

/** By the name of a variable, its value as `janus run` prints it. */
export type Values = Record<string, string>;

/** The launch arguments that the extension reads. A launch.json may hold anything in them. */
export interface LaunchArguments {
  program: string;
  entry?: unknown;
  backward?: unknown;
  values?: unknown;
  store?: unknown;
  input?: unknown;
  askForValues?: unknown;
}
