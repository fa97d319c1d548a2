// The panel beside the editor that shows the latest report.

import { type Disposable, ViewColumn, type WebviewPanel, window } from "vscode";

/** The result of one of the server's commands. The content is a whole page, which loads nothing else. */
export interface Report {
  title: string;
  content: string;
}

// A report follows the system's colours, and in the editor it should follow the theme.
const STYLE = `<style>
  :root { color-scheme: light; }
  :root:has(.vscode-dark, .vscode-high-contrast:not(.vscode-high-contrast-light)) { color-scheme: dark; }
  body { padding: 0; }
  code { padding: 0; background: none; color: inherit; }
</style>`;

export class ReportPanel implements Disposable {
  #panel: WebviewPanel | undefined;

  show({ title, content }: Report): void {
    const panel = this.#panel ?? this.#create();
    panel.title = title;
    panel.webview.html = content.replace("</head>", `${STYLE}</head>`);
    panel.reveal(undefined, true);
  }

  dispose(): void {
    this.#panel?.dispose();
  }

  #create(): WebviewPanel {
    const place = { viewColumn: ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, enableFindWidget: true, localResourceRoots: [] };
    const panel = window.createWebviewPanel("crprolog.report", "CrProlog", place, options);
    panel.onDidDispose(() => {
      this.#panel = undefined;
    });
    this.#panel = panel;
    return panel;
  }
}
