// Decides which graph the panel shows: it follows the editor, the cursor and the run.

import * as vscode from "vscode";
import type { Timeline } from "../../webview/views/data";
import { Debouncer } from "../debounce";
import { goToStep } from "../debug/moves";
import type { Stop } from "../debug/protocol";
import type { Runs } from "../debug/runs";
import { editorsOf, isServed, showDocument, type Target } from "../documents";
import { asSentence, messageOf } from "../errors";
import { loadPage } from "../page";
import { asRange, type Graph, type GraphChoice, type Server } from "../server";
import { fileName } from "../uris";
import type { FromGraph, ToGraph } from "./messages";
import { saveGraph } from "./save";

export type GraphTarget = Target & { inverse?: boolean };

export class GraphPanel {
  isOpen = true;

  private readonly debouncer = new Debouncer();
  private document: vscode.TextDocument;
  private choice: GraphChoice = {};
  private graph: Graph | undefined;
  private followedStop: Stop | undefined;
  /** Counts of the updates begun, so that an answer that has been overtaken is dropped. */
  private drawings = 0;
  private runUpdates = 0;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    extension: vscode.Uri,
    private readonly server: Server,
    private readonly runs: Runs,
    target: GraphTarget,
  ) {
    this.document = target.document;
    const subscriptions = vscode.Disposable.from(
      this.debouncer,
      this.panel.webview.onDidReceiveMessage((message: FromGraph) => this.obey(message)),
      server.onDidStart(() => this.draw()),
      runs.onDidChange(() => this.followRun()),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.followEditor(editor)),
      vscode.window.onDidChangeTextEditorSelection((change) => this.followCursor(change)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.followEdit(document)),
    );
    this.panel.onDidDispose(() => {
      this.isOpen = false;
      void vscode.commands.executeCommand("setContext", "janus.hasGraph", false);
      subscriptions.dispose();
    });
    void vscode.commands.executeCommand("setContext", "janus.hasGraph", true);
    loadPage(this.panel.webview, extension, "graph");
    this.aimAt(target);
  }

  show(target: Target): void {
    this.panel.reveal(undefined, true);
    this.aimAt(target);
  }

  get source(): vscode.Uri {
    return this.document.uri;
  }

  async save(): Promise<void> {
    if (this.graph) {
      await saveGraph(this.document.uri, this.graph);
    }
  }

  /** Without a procedure, it is the run's if there is one, else the cursor's. */
  private aimAt({ document, procedure, inverse }: GraphTarget): void {
    const run = this.runs.active;
    const stop = run?.document === document && procedure === undefined ? run.configuration : undefined;
    this.followedStop = run?.configuration;
    this.choose(document, { procedure: procedure ?? stop?.procedure, inverse: inverse ?? stop?.inverse });
  }

  private async obey(message: FromGraph): Promise<void> {
    switch (message.kind) {
      // A page is loaded anew whenever its tab comes back into view.
      case "ready":
        this.choose(this.document, this.choice);
        break;
      case "choose":
        this.choose(this.document, { procedure: message.procedure, inverse: message.inverse });
        break;
      case "reveal":
        await this.reveal(message.label);
        break;
      case "goto":
        if ((await goToStep(message.step)) === "refused") {
          await this.showRun();
        }
        break;
      case "save":
        await this.save();
        break;
    }
  }

  private followEditor(editor: vscode.TextEditor | undefined): void {
    if (editor && editor.document !== this.document && isServed(editor.document)) {
      this.aimAt({ document: editor.document, procedure: undefined });
    }
  }

  private followCursor({ textEditor, kind }: vscode.TextEditorSelectionChangeEvent): void {
    // The debugger moves the cursor too, and knows better whether it is in a procedure or its inverse.
    const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
    if (textEditor.document === this.document && (kind === Keyboard || kind === Mouse)) {
      this.choice = { inverse: this.choice.inverse };
      this.followEdit(textEditor.document);
    }
  }

  private followEdit(document: vscode.TextDocument): void {
    if (document === this.document) {
      this.debouncer.schedule(() => void this.draw());
    }
  }

  private followRun(): void {
    const run = this.runs.active;
    const isNewStop = run && !run.isEdited && run.configuration !== this.followedStop;
    this.followedStop = run?.configuration;
    if (isNewStop) {
      this.choose(run.document, {
        procedure: run.configuration.procedure,
        inverse: run.configuration.inverse,
      });
    } else {
      void this.showRun();
    }
  }

  private choose(document: vscode.TextDocument, choice: GraphChoice): void {
    this.document = document;
    this.choice = choice;
    this.panel.title = `Graph: ${fileName(document.uri)}`;
    void this.draw();
    void this.showRun();
  }

  private async draw(): Promise<void> {
    this.debouncer.cancel();
    const drawing = ++this.drawings;
    const answer = await this.requestGraph();
    if (drawing !== this.drawings) {
      return;
    }
    if (typeof answer === "string") {
      this.graph = undefined;
      this.post({ kind: "problem", message: answer });
      return;
    }
    const { procedures, procedure, inverse, content } = answer;
    this.graph = answer;
    this.post({
      kind: "drawing",
      drawing: { procedures, procedure, inverse, svg: content },
      memory: { uri: this.document.uri.toString(), procedure, inverse },
    });
  }

  /** The graph, or why there is none. */
  private async requestGraph(): Promise<Graph | string> {
    // VS Code closes a document that is not in view, as it is after a reload with its tab behind another.
    if (this.document.isClosed && !this.document.isUntitled) {
      const { document } = this;
      this.document = await vscode.workspace.openTextDocument(document.uri).then(undefined, () => document);
    }
    if (this.document.isClosed) {
      return "Open a Janus file to see its graph.";
    }
    const cursor = editorsOf(this.document)[0]?.selection.active;
    const position = cursor && { line: cursor.line, character: cursor.character };
    try {
      return (
        (await this.server.graph(this.document, { ...this.choice, position })) ??
        "There is nothing to draw yet."
      );
    } catch (error) {
      return asSentence(messageOf(error));
    }
  }

  private async showRun(): Promise<void> {
    const update = ++this.runUpdates;
    const run = this.runs.active;
    if (run?.document !== this.document) {
      this.post({ kind: "run", run: undefined });
      return;
    }
    const { session, configuration, isMoving, isEdited } = run;
    // This fails only if the session has just ended, and then another update follows.
    const timeline = await (session.customRequest("janus/timeline") as Thenable<Timeline>).then(
      undefined,
      (): undefined => undefined,
    );
    if (timeline && update === this.runUpdates) {
      this.post({ kind: "run", run: { configuration, timeline, isMoving, isEdited } });
    }
  }

  private async reveal(label: number): Promise<void> {
    const block = this.graph?.blocks.find((candidate) => candidate.label === label);
    if (block) {
      await showDocument(this.document, asRange(block.range));
    }
  }

  private post(message: ToGraph): void {
    if (this.isOpen) {
      void this.panel.webview.postMessage(message);
    }
  }
}
