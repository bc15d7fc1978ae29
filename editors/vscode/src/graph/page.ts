// The panel's HTML. It holds no program text: that arrives in messages.

import * as vscode from "vscode";

export function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const nonce = crypto.randomUUID();
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy"
        content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
  <title>Control-flow graph</title>
  <link rel="stylesheet" href="${asset("graph.css")}">
</head>
<body>
  <header>
    <select id="procedure" aria-label="Procedure"></select>
    <label><input id="inverse" type="checkbox"> Inverse</label>
    <button id="zoom-out" title="Zoom out" aria-label="Zoom out">−</button>
    <button id="zoom-fit" title="Fit the panel's width">Fit</button>
    <button id="zoom-in" title="Zoom in" aria-label="Zoom in">+</button>
  </header>
  <p id="problem" role="status" hidden></p>
  <main id="graph"></main>
  <footer id="run" hidden>
    <p id="edited" hidden>The file has changed. Restart the run to follow it in the graph.</p>
    <dl>
      <dt>Rule</dt>
      <dd><span id="rule"></span> <span id="last"></span> → <span id="next"></span></dd>
      <dt title="The control stack, top first">π</dt>
      <dd id="stack"></dd>
    </dl>
    <div id="timeline">
      <output id="step" for="slider"></output>
      <span id="first-step"></span>
      <input id="slider" type="range" aria-label="Timeline">
      <span id="last-step"></span>
    </div>
  </footer>
  <script nonce="${nonce}" src="${asset("graph.js")}"></script>
</body>
</html>`;
}
