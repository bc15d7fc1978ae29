// Line breakpoints. The editor holds them, so that they move with the text.

import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type EditorView, gutter, GutterMarker, lineNumbers } from "@codemirror/view";
import { html } from "../dom";

export interface BreakpointOptions {
  condition?: string;
  hitCondition?: string;
  logMessage?: string;
}

export interface LineBreakpoint extends BreakpointOptions {
  /** From 1. */
  line: number;
}

class Marker extends GutterMarker {
  constructor(readonly options: BreakpointOptions) {
    super();
  }

  override toDOM(): HTMLElement {
    const hasOptions = Object.values(this.options).some(Boolean);
    return html("span", hasOptions ? "breakpoint breakpoint-with-options" : "breakpoint");
  }
}

function* markersIn(markers: RangeSet<Marker>): Generator<{ from: number; marker: Marker }> {
  const cursor = markers.iter();
  while (cursor.value) {
    yield { from: cursor.from, marker: cursor.value };
    cursor.next();
  }
}

const replacement = StateEffect.define<LineBreakpoint[]>();

export const breakpointField = StateField.define<RangeSet<Marker>>({
  create: () => RangeSet.empty as RangeSet<Marker>,
  update(markers, transaction) {
    const effect = transaction.effects.findLast((candidate) => candidate.is(replacement));
    const { newDoc, changes } = transaction;
    if (effect) {
      const ranges = effect.value.map(({ line, ...options }) =>
        new Marker(options).range(newDoc.line(line).from),
      );
      return RangeSet.of(ranges, true);
    }
    if (changes.empty) {
      return markers;
    }
    // Each follows the first word of its line, so it survives a new indentation, and goes when the line does.
    const moved = new Map<number, Marker>();
    for (const { from: start, marker } of markersIn(markers)) {
      const line = transaction.startState.doc.lineAt(start);
      if (changes.touchesRange(line.from, line.to) !== "cover") {
        const firstWord = line.from + Math.max(line.text.search(/\S/), 0);
        moved.set(newDoc.lineAt(changes.mapPos(firstWord, 1)).from, marker);
      }
    }
    return RangeSet.of(
      [...moved].map(([from, marker]) => marker.range(from)),
      true,
    );
  },
});

export function breakpointsOf(state: EditorState): LineBreakpoint[] {
  const breakpoints = [];
  for (const { from: start, marker } of markersIn(state.field(breakpointField))) {
    breakpoints.push({ ...marker.options, line: state.doc.lineAt(start).number });
  }
  return breakpoints;
}

/** Without `options`, it removes the line's breakpoint. */
export function setBreakpoint(view: EditorView, line: number, options?: BreakpointOptions): void {
  const others = breakpointsOf(view.state).filter((breakpoint) => breakpoint.line !== line);
  const isSet = options && line <= view.state.doc.lines;
  view.dispatch({ effects: replacement.of(isSet ? [...others, { ...options, line }] : others) });
}

export function toggleBreakpoint(view: EditorView, offset = view.state.selection.main.head): boolean {
  const line = view.state.doc.lineAt(offset).number;
  const isSet = breakpointsOf(view.state).some((breakpoint) => breakpoint.line === line);
  setBreakpoint(view, line, isSet ? undefined : {});
  return true;
}

export function breakpointGutters(): Extension {
  const domEventHandlers = {
    click: (view: EditorView, { from }: { from: number }): boolean => toggleBreakpoint(view, from),
  };
  return [
    breakpointField,
    gutter({
      class: "breakpoint-gutter",
      markers: (view) => view.state.field(breakpointField),
      renderEmptyElements: true,
      domEventHandlers,
    }),
    lineNumbers({ domEventHandlers }),
  ];
}
