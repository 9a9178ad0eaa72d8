import * as vscode from "vscode";
import { registerPreview } from "./preview";
import { Server } from "./server";

let active: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = new Server(context.extensionPath);
  active = server;
  context.subscriptions.push(
    server.output,
    registerPreview(server),
    vscode.commands.registerCommand("riglint.restart", () => server.restart()),
    vscode.commands.registerCommand("riglint.showOutput", () => {
      server.output.show();
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("riglint.path")) {
        await server.restart();
      } else if (change.affectsConfiguration("riglint")) {
        await server.sendSettings();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await active?.stop();
}
