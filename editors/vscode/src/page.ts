// The HTML of a webview. It holds no program text: that arrives in messages.

import * as vscode from "vscode";

/** Loads `dist/NAME.js` and `dist/NAME.css`. */
export function loadPage(webview: vscode.Webview, extension: vscode.Uri, name: "graph" | "story"): void {
  const assets = vscode.Uri.joinPath(extension, "dist");
  const asset = (file: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, file)).toString();
  const nonce = crypto.randomUUID();
  webview.options = { enableScripts: true, localResourceRoots: [assets] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy"
        content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
  <title>Janus ${name}</title>
  <link rel="stylesheet" href="${asset(`${name}.css`)}">
</head>
<body>
  <script nonce="${nonce}" src="${asset(`${name}.js`)}"></script>
</body>
</html>`;
}
