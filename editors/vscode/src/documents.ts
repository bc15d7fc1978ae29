// Which Janus document a command is about.

import * as vscode from "vscode";

export const SERVED_DOCUMENTS = [
  { language: "janus", scheme: "file" },
  { language: "janus", scheme: "untitled" },
];

interface LensArgument {
  uri: string;
  entry?: string | null;
  procedure?: string;
}

/** A code lens gives an object, an editor's menu a URI, and the palette nothing. */
export type CommandArgument = LensArgument | vscode.Uri | undefined;

export interface Target {
  document: vscode.TextDocument;
  procedure: string | undefined;
}

export async function targetOf(argument: CommandArgument): Promise<Target> {
  if (argument instanceof vscode.Uri) {
    return { document: await vscode.workspace.openTextDocument(argument), procedure: undefined };
  }
  if (argument) {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(argument.uri));
    return { document, procedure: argument.entry ?? argument.procedure };
  }
  const document = documentInView();
  if (!document) {
    throw new Error("Open a Janus file first.");
  }
  return { document, procedure: undefined };
}

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SERVED_DOCUMENTS, document) > 0;
}

/** The focus may be in the graph or the inverse, beside the program that the user means. */
export function documentInView(): vscode.TextDocument | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor && isServed(editor.document))?.document;
}

export function editorsOf(document: vscode.TextDocument): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter((editor) => editor.document === document);
}
