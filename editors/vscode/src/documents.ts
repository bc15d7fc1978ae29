// Which Janus document a command is about.

import * as vscode from "vscode";
import { isUri } from "./uris";

/** Where files are edited. Other schemes are for views of them, such as an old version or the inverse. */
const SERVED_SCHEMES = new Set([
  "file",
  "untitled",
  "vscode-remote",
  "vscode-userdata",
  "vscode-vfs",
  ...(vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.scheme),
]);

export const SERVED_DOCUMENTS = [...SERVED_SCHEMES].map((scheme) => ({ language: "janus", scheme }));

/** The URI of an inverse program has that of its source as its query. */
export const INVERSE_SCHEME = "janus-inverse";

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
    return { document: await openSource(argument), procedure: undefined };
  }
  if (argument) {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(argument.uri));
    return { document, procedure: argument.entry ?? argument.procedure };
  }
  const document = await documentInView();
  if (!document) {
    throw new Error("Open a Janus file first.");
  }
  return { document, procedure: undefined };
}

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SERVED_DOCUMENTS, document) > 0;
}

/** The focus may be in the graph or the inverse, beside the program that the user means. */
export async function documentInView(): Promise<vscode.TextDocument | undefined> {
  for (const editor of [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors]) {
    if (editor && (isServed(editor.document) || editor.document.uri.scheme === INVERSE_SCHEME)) {
      return openSource(editor.document.uri);
    }
  }
  return undefined;
}

/** The document itself, or for an inverse program the one that it inverts. */
export async function openSource(uri: vscode.Uri): Promise<vscode.TextDocument> {
  return vscode.workspace.openTextDocument(uri.scheme === INVERSE_SCHEME ? vscode.Uri.parse(uri.query) : uri);
}

/** `program` is a launch's: a path or a URI. */
export async function openProgram(program: string): Promise<vscode.TextDocument> {
  return vscode.workspace.openTextDocument(
    isUri(program) ? vscode.Uri.parse(program) : vscode.Uri.file(program),
  );
}

/** In the column where it already is, and not over the graph or the inverse that has the focus. */
export async function showDocument(document: vscode.TextDocument, selection?: vscode.Range): Promise<void> {
  const viewColumn = editorsOf(document)[0]?.viewColumn ?? vscode.ViewColumn.One;
  await vscode.window.showTextDocument(document, { selection, viewColumn });
}

export function editorsOf(document: vscode.TextDocument): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter((editor) => editor.document === document);
}
