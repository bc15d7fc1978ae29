// Puts the page together. The editor shows its text at once; the rest follows when the module is compiled.

import { formatDocument } from "@codemirror/lsp-client";
import type { Command } from "vscode-languageserver-types";
import { execute } from "./debug/commands";
import { Debugger } from "./debug/debugger";
import { part } from "./dom";
import { Actions } from "./editor/actions";
import { toggleBreakpoint } from "./editor/breakpoints";
import { Editor } from "./editor/editor";
import { Guide } from "./guide/guide";
import { connectLayout, showTab, tabShown } from "./layout";
import { compileModule } from "./module";
import { attempt, warn } from "./notices";
import { BreakpointsPane } from "./panes/breakpoints";
import { CallStackPane } from "./panes/callStack";
import { GraphPane } from "./panes/graph";
import { InversePane } from "./panes/inverse";
import { OutputPane } from "./panes/output";
import { PositionPane } from "./panes/position";
import { ProblemsPane } from "./panes/problems";
import { StoryPane } from "./panes/story";
import { connectToolbar } from "./panes/toolbar";
import { VariablesPane } from "./panes/variables";
import { WatchesPane } from "./panes/watches";
import { recall, remember } from "./preferences";
import { FIRST_EXAMPLE, Library } from "./programs/library";
import type { Link } from "./programs/link";
import { connectMenu, listPrograms } from "./programs/menu";
import { openLink, startLinkedRun } from "./programs/sharing";
import { Server } from "./server";
import { messageOf } from "./support";

const HINT_SETTINGS: Record<string, object> = {
  jumps: { labels: true, edges: "jumps" },
  all: { labels: true, edges: "all" },
  labels: { labels: true, edges: "none" },
  none: { labels: false, edges: "none" },
};

/** What this tab had before a reload; or else the address's link, which it gives; or else the user's latest. */
async function openProgram(library: Library): Promise<Link | undefined> {
  if (library.reopen()) {
    return undefined;
  }
  const link = await openLink(library);
  if (!link) {
    library.openLatest();
  }
  return link;
}

function connectDebuggerPanes(editor: Editor, debug: Debugger): void {
  connectToolbar(debug);
  new PositionPane(debug, editor);
  new CallStackPane(debug, editor);
  new BreakpointsPane(debug, editor);
  new OutputPane(debug);
  const story = new StoryPane(debug);
  new VariablesPane(debug, (place, name) => {
    showTab("story");
    story.find(place, name);
  });
  const watches = new WatchesPane(debug);
  editor.replaced.listen(() => {
    watches.clear();
    showTab("output-panel");
  });
}

function connectLanguagePanes(server: Server, editor: Editor, debug: Debugger, library: Library): void {
  const graph = new GraphPane(server, editor, debug);
  const showGraph = (procedure: string | undefined): void => {
    showTab("graph");
    graph.choose({ procedure, inverse: false });
  };
  const carryOut = (command: Command): void => execute(command, { server, debug, showGraph });
  editor.lensChosen.listen(carryOut);

  const actions = new Actions(editor.view, server, carryOut);
  new ProblemsPane(server, editor, actions);
  part("actions").addEventListener("click", () => attempt(actions.showMenu()));
  part("format").addEventListener("click", () => formatDocument(editor.view));
  part("editor").addEventListener("keydown", (event) => {
    if (event.key === "." && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      attempt(actions.showMenu());
    } else if (event.key === "F9") {
      toggleBreakpoint(editor.view);
    }
  });

  const inverse = new InversePane(server, editor, debug);
  tabShown.listen(inverse.refresh);
  part("open-inverse").addEventListener("click", () => {
    library.openFile({ name: `inverse-${library.program.name}`, text: inverse.text ?? "" });
    debug.prepare();
  });
}

function connectHints(server: Server): void {
  const list = part("hints", HTMLSelectElement);
  const apply = (): void => server.configure({ inlayHints: HINT_SETTINGS[list.value] });
  list.value = Object.keys(HINT_SETTINGS).find((name) => name === recall("hints")) ?? "jumps";
  list.addEventListener("change", () => {
    remember("hints", list.value);
    apply();
  });
  apply();
}

async function start(): Promise<void> {
  const compiling = compileModule();
  connectLayout();
  const editor = new Editor(part("editor"));
  const library = new Library(editor);
  library.changed.listen(() => listPrograms(library));
  const [link, module] = await Promise.all([openProgram(library), compiling]);

  const server = new Server(module);
  connectHints(server);
  editor.connect(server);
  const debug = new Debugger(module, server, editor, () => library.program.name);
  connectDebuggerPanes(editor, debug);
  connectLanguagePanes(server, editor, debug, library);
  connectMenu(module, library, editor, debug);
  const guide = new Guide(library, editor, debug);
  const { origin } = library;
  if (recall("guide") === undefined && origin.kind === "example" && origin.name === FIRST_EXAMPLE) {
    guide.open(0);
  }

  const startRun = (opened: Link | undefined): void =>
    opened ? startLinkedRun(debug, opened) : debug.prepare();
  addEventListener("hashchange", () => attempt(openProgram(library).then(startRun)));
  startRun(link);
}

start().catch((error: unknown) => {
  part("status").textContent = "Not loaded";
  warn(messageOf(error));
});
