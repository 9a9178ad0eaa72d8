// Shows the page of `riglint draw` beside a document, and keeps the two in step.
import * as vscode from "vscode";
import type { Server } from "./server";

/** How long typing must pause before the picture is asked for again, in milliseconds. */
const pause = 80;

export function registerPreview(server: Server): vscode.Disposable {
  const previews = new Map<string, Preview>();
  const previewOf = (document: vscode.TextDocument) => previews.get(document.uri.toString());

  async function open(uri: unknown): Promise<void> {
    const document =
      uri instanceof vscode.Uri ? await vscode.workspace.openTextDocument(uri) : vscode.window.activeTextEditor?.document;
    if (document?.languageId !== "rig") {
      void vscode.window.showInformationMessage("Open a .rig file to preview it.");
      return;
    }
    const key = document.uri.toString();
    const preview = previews.get(key) ?? new Preview(server, document.uri, () => previews.delete(key));
    previews.set(key, preview);
    preview.reveal();
  }

  return vscode.Disposable.from(
    vscode.commands.registerCommand("riglint.openPreview", open),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) {
        previewOf(document)?.refresh();
      }
    }),
    // A file may have changed on disk while it was closed.
    vscode.workspace.onDidOpenTextDocument((document) => previewOf(document)?.refresh()),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => previewOf(textEditor.document)?.followCursor()),
    {
      dispose: () => {
        previews.forEach((preview) => {
          preview.close();
        });
      },
    },
  );
}

class Preview {
  private readonly panel: vscode.WebviewPanel;
  private timer: NodeJS.Timeout | undefined;
  private request: vscode.CancellationTokenSource | undefined;
  /** Whether the page listens for scenes, and whether the text has changed since the last one. */
  private listening = false;
  private stale = true;

  constructor(
    private readonly server: Server,
    private readonly uri: vscode.Uri,
    closed: () => void,
  ) {
    this.panel = vscode.window.createWebviewPanel(
      "riglint.preview",
      `Preview ${uri.path.split("/").at(-1) ?? ""}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      // The page brings its own content security policy, and may load nothing.
      { enableScripts: true, enableForms: false, localResourceRoots: [], retainContextWhenHidden: true },
    );
    this.panel.webview.onDidReceiveMessage((message: unknown) => this.receive(message));
    this.panel.onDidChangeViewState(() => {
      if (this.stale && this.listening) {
        this.refresh();
      }
    });
    this.panel.onDidDispose(() => {
      this.cancel();
      closed();
    });
  }

  reveal(): void {
    this.panel.reveal(undefined, true);
    this.refresh();
  }

  close(): void {
    this.panel.dispose();
  }

  /** Asks for the picture once typing pauses, unless the preview is out of sight. */
  refresh(): void {
    this.cancel();
    this.stale = true;
    if (this.panel.visible || !this.listening) {
      const request = (this.request = new vscode.CancellationTokenSource());
      this.timer = setTimeout(() => void this.draw(request.token), pause);
    }
  }

  followCursor(): void {
    const selection = this.editor()?.selection;
    if (selection !== undefined && this.listening) {
      const { start, end } = selection;
      // Selecting whole lines leaves the cursor at the start of the next.
      const last = end.line > start.line && end.character === 0 ? end.line - 1 : end.line;
      void this.panel.webview.postMessage({ lines: [start.line, last] });
    }
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.request?.cancel();
    this.request?.dispose();
    this.request = undefined;
  }

  private editor(): vscode.TextEditor | undefined {
    return [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
      (editor) => editor?.document.uri.toString() === this.uri.toString(),
    );
  }

  // The first answer is the whole page. Later ones are scenes, so that the page keeps its camera.
  private async draw(token: vscode.CancellationToken): Promise<void> {
    const format = this.listening ? "scene" : "html";
    try {
      const client = await this.server.running();
      if (client === undefined) {
        throw new Error("the language server is not running");
      }
      const textDocument = { uri: client.code2ProtocolConverter.asUri(this.uri) };
      const picture = await client.sendRequest<string>("riglint/picture", { textDocument, format }, token);
      if (token.isCancellationRequested) {
        return;
      }
      this.stale = false;
      if (format === "html") {
        this.panel.webview.html = picture;
      } else {
        void this.panel.webview.postMessage({ scene: picture });
      }
    } catch (error) {
      if (!token.isCancellationRequested) {
        this.fail(error instanceof Error ? error.message : String(error));
      }
    }
  }

  private fail(cause: string): void {
    const problem = `The picture could not be drawn: ${cause}`;
    this.server.output.warn(problem);
    if (this.listening) {
      void this.panel.webview.postMessage({ problem });
      return;
    }
    const text = problem.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    this.panel.webview.html = `<!DOCTYPE html><meta http-equiv="Content-Security-Policy" content="default-src 'none'"><p>${text}</p>`;
  }

  private async receive(message: unknown): Promise<void> {
    if (typeof message !== "object" || message === null) {
      return;
    }
    if ("ready" in message) {
      // A page that is loaded again, as when it moves to another window, starts with its first scene.
      const reloaded = this.listening;
      this.listening = true;
      this.followCursor();
      if (reloaded || this.stale) {
        this.refresh();
      }
    } else if ("line" in message && typeof message.line === "number") {
      await this.goTo(message.line);
    }
  }

  private async goTo(line: number): Promise<void> {
    const document = await vscode.workspace.openTextDocument(this.uri);
    const { range, firstNonWhitespaceCharacterIndex } = document.lineAt(Math.min(Math.max(line, 0), document.lineCount - 1));
    const start = range.start.with({ character: firstNonWhitespaceCharacterIndex });
    const elsewhere = this.panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    await vscode.window.showTextDocument(document, {
      viewColumn: this.editor()?.viewColumn ?? elsewhere,
      selection: new vscode.Range(start, start),
    });
  }
}
