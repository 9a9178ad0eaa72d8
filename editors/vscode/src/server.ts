import * as vscode from "vscode";
import { DidChangeConfigurationNotification, LanguageClient } from "vscode-languageclient/node";
import { findBinary, type Found } from "./binary";

function settings(): unknown {
  return vscode.workspace.getConfiguration().get("riglint");
}

/** The language server's process, across restarts. */
export class Server {
  readonly output = vscode.window.createOutputChannel("riglint", { log: true });
  private client: LanguageClient | undefined;
  private queue = Promise.resolve();

  constructor(private readonly extensionFolder: string) {}

  /** The client once any start or restart is over, or undefined if the server does not run. */
  async running(): Promise<LanguageClient | undefined> {
    await this.queue;
    return this.client;
  }

  /** Starts the server, after stopping one that runs. */
  restart(): Promise<void> {
    return this.inTurn(async () => {
      await this.stopClient();
      await this.startClient();
    });
  }

  stop(): Promise<void> {
    return this.inTurn(() => this.stopClient());
  }

  async sendSettings(): Promise<void> {
    const client = await this.running();
    await client?.sendNotification(DidChangeConfigurationNotification.type, { settings: { riglint: settings() } });
  }

  // Restarts that overlapped would leave a process behind.
  private inTurn(step: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(step).catch((error: unknown) => {
      this.output.error(String(error));
    });
    return this.queue;
  }

  private async startClient(): Promise<void> {
    const found = this.locate();
    if ("problem" in found) {
      void this.offerHelp(found.problem);
      return;
    }
    this.output.info(`Starting ${found.binary}`);
    const client = new LanguageClient(
      "riglint",
      "riglint",
      { command: found.binary, args: ["lsp", "--stdio"] },
      {
        documentSelector: [{ language: "rig" }],
        outputChannel: this.output,
        initializationOptions: settings,
      },
    );
    await client.start();
    this.client = client;
  }

  private async stopClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that has hung must not keep its successor from starting.
    await client?.dispose().catch((error: unknown) => {
      this.output.warn(String(error));
    });
  }

  private locate(): Found {
    // VS Code leaves an untrusted workspace's value out: see restrictedConfigurations in package.json.
    const setting = vscode.workspace.getConfiguration("riglint").get<unknown>("path");
    return findBinary({
      setting: typeof setting === "string" ? setting : "",
      extensionFolder: this.extensionFolder,
      trustedFolder: vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
      searchPath: process.env.PATH ?? "",
    });
  }

  private async offerHelp(problem: string): Promise<void> {
    this.output.error(problem);
    // A notification turns [text](command:…) into a link, and the problem quotes a setting.
    const plain = problem.replaceAll("](", "] (");
    const choice = await vscode.window.showErrorMessage(
      `${plain} Install riglint with "go install ./cmd/riglint" in its source folder, or set riglint.path to the binary.`,
      "Open Settings",
      "Try Again",
    );
    if (choice === "Open Settings") {
      // In a remote window a machine's settings are not among the user's.
      const page = vscode.env.remoteName === undefined ? "openSettings" : "openRemoteSettings";
      await vscode.commands.executeCommand(`workbench.action.${page}`, { query: "riglint.path" });
    } else if (choice === "Try Again") {
      await this.restart();
    }
  }
}
