// Decorations that come from outside the editor. They move with the text until new ones replace them.

import { type Range, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

export class Layer {
  private readonly replacement = StateEffect.define<DecorationSet>();

  readonly extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (decorations, { effects, changes }) => {
      const effect = effects.findLast((candidate) => candidate.is(this.replacement));
      return effect ? effect.value : decorations.map(changes);
    },
    provide: (field) => EditorView.decorations.from(field),
  });

  replace(decorations: Range<Decoration>[]): StateEffect<unknown> {
    return this.replacement.of(Decoration.set(decorations, true));
  }
}
