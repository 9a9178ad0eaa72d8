// Runs the packaged extension in a real VS Code (code-server), driven through Chromium.
import assert from "node:assert/strict";
import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { chromium, type Browser, type Locator, type Page } from "playwright-core";

export interface Options {
  /** The workspace's files, by relative path. Those that start with "#!" are executable. */
  files: Record<string, string>;
  /** Further user settings. */
  settings?: Record<string, unknown>;
  /** Opens the workspace in Restricted Mode. */
  untrusted?: boolean;
  viewport?: { width: number; height: number };
}

const quietSettings = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "editor.minimap.enabled": false,
  "editor.fontFamily": "DejaVu Sans Mono",
  "files.autoSave": "off",
};

function required(variable: string): string {
  const value = process.env[variable];
  assert.ok(value, `${variable} is not set: run these tests with .ci/test-editors`);
  return value;
}

function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content, { mode: content.startsWith("#!") ? 0o755 : 0o644 });
  }
}

function startCodeServer(scratch: string, untrusted: boolean): ChildProcess {
  const args = [
    path.join(required("CODE_SERVER"), "node_modules/code-server/out/node/entry.js"),
    `--user-data-dir=${scratch}/data`,
    `--extensions-dir=${scratch}/extensions`,
    "--disable-telemetry",
    "--disable-update-check",
  ];
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_CONFIG_HOME: scratch, XDG_DATA_HOME: scratch };
  execFileSync(process.execPath, [...args, "--install-extension", required("RIGLINT_VSIX")], { env });
  args.push("--bind-addr=127.0.0.1:0", "--auth=none", "--disable-proxy");
  if (!untrusted) {
    args.push("--disable-workspace-trust");
  }
  // Its children outlive it, so it gets a process group that can be ended as one.
  return spawn(process.execPath, args, { env, detached: true, stdio: ["ignore", "pipe", "inherit"] });
}

async function addressOf(server: ChildProcess): Promise<string> {
  assert.ok(server.stdout);
  for await (const line of createInterface(server.stdout)) {
    const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(line)?.[1];
    if (address !== undefined) {
      server.stdout.resume();
      return address;
    }
  }
  throw new Error("code-server ended before it listened");
}

async function stop(server: ChildProcess): Promise<void> {
  if (server.pid !== undefined && server.exitCode === null) {
    process.kill(-server.pid, "SIGKILL");
    await once(server, "exit");
  }
}

/** Starts VS Code on a new workspace, passes it to `use`, and removes every trace of it. */
export async function withWorkbench(options: Options, use: (workbench: Workbench) => Promise<void>): Promise<void> {
  const scratch = mkdtempSync(path.join(tmpdir(), "riglint-"));
  const folder = path.join(scratch, "models");
  writeFiles(folder, options.files);
  writeFiles(scratch, { "data/User/settings.json": JSON.stringify({ ...quietSettings, ...options.settings }) });
  const server = startCodeServer(scratch, options.untrusted ?? false);
  let browser: Browser | undefined;
  try {
    const address = await addressOf(server);
    browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
      args: ["--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1"],
    });
    const page = await browser.newPage({ viewport: options.viewport ?? { width: 1200, height: 760 } });
    page.setDefaultTimeout(60_000);
    await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
    const workbench = new Workbench(page, folder);
    await use(workbench).catch(async (error: unknown) => {
      await workbench.screenshot(`failure-${path.basename(scratch)}`);
      throw error;
    });
  } finally {
    await browser?.close();
    await stop(server);
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}

export class Workbench {
  constructor(
    readonly page: Page,
    readonly folder: string,
  ) {}

  async open(name: string): Promise<void> {
    await this.page.getByRole("treeitem", { name }).first().click();
    await this.page.locator(`.monaco-editor[data-uri$="${name}"] .view-line`).first().click();
  }

  /** Runs a command by its title in the Command Palette. */
  async command(title: string): Promise<void> {
    await this.quickInput(`>${title}`, title);
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.quickInput(`:${line}:${column}`, `line ${line} and character ${column}`);
  }

  async hover(line: number, column: number): Promise<void> {
    await this.goTo(line, column);
    await this.command("Show or Focus Hover");
  }

  write(files: Record<string, string>): void {
    writeFiles(this.folder, files);
  }

  private async quickInput(text: string, choice: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(text);
    await (await this.shows(".quick-input-list .monaco-list-row", choice)).click();
  }

  /** Waits for a visible element that holds the text. */
  async shows(selector: string, hasText: string | RegExp = ""): Promise<Locator> {
    const element = this.page.locator(selector).filter({ hasText, visible: true }).first();
    await element.waitFor();
    return element;
  }

  async lacks(selector: string, hasText: string | RegExp = ""): Promise<void> {
    await this.page.locator(selector).filter({ hasText }).first().waitFor({ state: "detached" });
  }

  /** Saves NAME.png in the folder that SCREENSHOTS names, if it is set. */
  async screenshot(name: string): Promise<void> {
    if (process.env.SCREENSHOTS !== undefined) {
      await this.page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`), animations: "disabled" });
    }
  }
}
