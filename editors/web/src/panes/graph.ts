// The graph of one procedure. It follows the run, and the cursor when there is none.

import type { Range } from "vscode-languageserver-types";
import type { Drawing } from "../../../vscode/webview/views/data";
import { GraphView } from "../../../vscode/webview/views/graphView";
import type { Debugger } from "../debug/debugger";
import { download, part } from "../dom";
import type { Editor } from "../editor/editor";
import { positionOf } from "../editor/positions";
import type { Server } from "../server";
import { asSentence, messageOf, oneAtATime } from "../support";

/** The answer to `janus/graph`. */
interface Graph extends Omit<Drawing, "svg"> {
  content: string;
  blocks: { label: number; range: Range }[];
}

interface Body {
  procedure?: string;
  inverse: boolean;
}

export class GraphPane {
  private readonly view: GraphView;
  private graph: Graph | undefined;
  /** Nothing for the body at the cursor. */
  private wanted: Body | undefined;
  private followedStop: unknown;
  private readonly refresh = oneAtATime(() => this.draw());

  constructor(
    private readonly server: Server,
    private readonly editor: Editor,
    private readonly debug: Debugger,
  ) {
    this.view = new GraphView({
      choose: (body) => this.choose(body),
      reveal: (label) => this.reveal(label),
      save: () => this.save(),
    });
    part("graph").append(this.view.element);
    debug.changed.listen(() => this.followRun());
    server.outdated.listen(this.refresh);
    editor.replaced.listen(() => this.choose(undefined));
    editor.settled.listen(() => {
      if (editor.view.hasFocus && (!debug.run || debug.isStale)) {
        this.choose(undefined);
      } else {
        this.refresh();
      }
    });
    this.refresh();
  }

  choose(body: Body | undefined): void {
    this.wanted = body;
    this.refresh();
  }

  private followRun(): void {
    const stop = this.debug.isStale ? undefined : this.debug.stoppedRun?.stop;
    this.view.highlight(stop);
    if (stop && stop !== this.followedStop) {
      const { procedure, inverse } = stop;
      this.followedStop = stop;
      if (procedure !== this.wanted?.procedure || inverse !== this.wanted.inverse) {
        this.choose({ procedure, inverse });
      }
    }
  }

  private async draw(): Promise<void> {
    const { doc, selection } = this.editor.view.state;
    const atCursor = { position: positionOf(doc, selection.main.head) };
    const ask = (body: object): Promise<Graph | null> =>
      this.server.ask("janus/graph", { ...body, format: "svg" });
    try {
      // The procedure that was chosen may have been renamed since.
      this.graph = (await ask(this.wanted ?? atCursor)) ?? (await ask(atCursor)) ?? undefined;
    } catch (error) {
      this.graph = undefined;
      this.view.showProblem(asSentence(messageOf(error)));
      return;
    }
    if (this.graph) {
      this.view.show({ ...this.graph, svg: this.graph.content });
    } else {
      this.view.showProblem("The graph is drawn as you type.");
    }
  }

  private reveal(label: number): void {
    const block = this.graph?.blocks.find((candidate) => candidate.label === label);
    if (block) {
      this.editor.select(block.range);
    }
  }

  private save(): void {
    if (this.graph) {
      download(`${this.graph.procedure}${this.graph.inverse ? "-inverse" : ""}.svg`, this.graph.content);
    }
  }
}
