// The Story view in the panel, and the commands that fill it.

import * as vscode from "vscode";
import { goToStep } from "../debug/moves";
import { placeInFrame, placeInView, textAtCursor, type VariableArgument } from "../debug/places";
import type { Place } from "../debug/protocol";
import type { Runs } from "../debug/runs";
import { loadPage } from "../page";
import type { FromStory, ToStory } from "./messages";
import { StorySearch } from "./search";

const VIEW = "janus.story";

export function registerStory(extension: vscode.Uri, runs: Runs): vscode.Disposable {
  const search = new StorySearch();
  const view = new StoryViewProvider(extension, search, runs);

  const tell = async (place: Place, name: string): Promise<void> => {
    await Promise.all([search.find(place, name), vscode.commands.executeCommand(`${VIEW}.focus`)]);
  };
  const tellOf = async (text: string | undefined): Promise<void> => {
    if (text !== undefined) {
      await tell(placeInFrame(text), text);
    }
  };

  // The panel has no tab for it until Janus is in use.
  void vscode.commands.executeCommand("setContext", "janus.isActive", true);
  return vscode.Disposable.from(
    search,
    search.onDidChange(() => view.showStory()),
    runs.onDidChange(() => view.showStep()),
    vscode.window.registerWebviewViewProvider(VIEW, view),
    vscode.commands.registerCommand("janus.showStory", async () => tellOf(await askForPlace())),
    vscode.commands.registerCommand("janus.showStoryAtCursor", async () =>
      tellOf(textAtCursor() ?? (await askForPlace())),
    ),
    vscode.commands.registerCommand("janus.showStoryOfVariable", (argument: VariableArgument) =>
      tell(placeInView(argument), argument.variable.evaluateName ?? argument.variable.name),
    ),
  );
}

async function askForPlace(): Promise<string | undefined> {
  return vscode.window.showInputBox({
    prompt: "The variable or cell whose changes to show, such as x or a[2]",
    value: textAtCursor(),
    validateInput: (text) => (text.trim() === "" ? "Name a variable or cell." : undefined),
  });
}

class StoryViewProvider implements vscode.WebviewViewProvider {
  private view: vscode.WebviewView | undefined;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly search: StorySearch,
    private readonly runs: Runs,
  ) {}

  resolveWebviewView(view: vscode.WebviewView): void {
    this.view = view;
    view.webview.onDidReceiveMessage((message: FromStory) => this.obey(message));
    view.onDidDispose(() => (this.view = undefined));
    loadPage(view.webview, this.extension, "story");
  }

  showStory(): void {
    this.post({ kind: "state", state: this.search.state });
    this.showStep();
  }

  showStep(): void {
    const run = this.runs.active;
    if (!run || run.session !== this.search.session) {
      this.post({ kind: "step", step: undefined });
    } else if (!run.isMoving) {
      this.post({ kind: "step", step: run.configuration.step });
    }
  }

  private async obey(message: FromStory): Promise<void> {
    switch (message.kind) {
      // A page is loaded anew whenever it comes back into view.
      case "ready":
        this.showStory();
        break;
      case "find":
        await this.search.find(placeInFrame(message.place), message.place);
        break;
      case "cancel":
        await this.search.cancel();
        break;
      case "goto": {
        const isActive = vscode.debug.activeDebugSession === this.search.session;
        if (!isActive || (await goToStep(message.step)) === "refused") {
          this.showStep();
        }
        break;
      }
    }
  }

  private post(message: ToStory): void {
    void this.view?.webview.postMessage(message);
  }
}
