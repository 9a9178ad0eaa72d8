// Chooses the riglint binary. It needs no VS Code, so that plain tests reach it.
import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";

/** Where the binary may be. */
export interface Search {
  /** The value of `riglint.path`. */
  setting: string;
  extensionFolder: string;
  /** The first workspace folder, if there is one and it is trusted. */
  trustedFolder: string | undefined;
  /** The value of `PATH`. */
  searchPath: string;
}

/** An absolute path to run, or a sentence that tells the user why there is none. */
export type Found = { binary: string } | { problem: string };

export function findBinary(search: Search): Found {
  const setting = search.setting.trim();
  if (setting === "") {
    return found(
      executable(path.join(search.extensionFolder, "bin", "riglint")) ?? onPath("riglint", search.searchPath),
      "This extension bundles no riglint binary for this system, and none is on PATH.",
    );
  }
  if (!/[\\/]/.test(setting)) {
    return found(onPath(setting, search.searchPath), `riglint.path is "${setting}", which is not on PATH.`);
  }
  const file = absolute(setting, search.trustedFolder);
  if (file === undefined) {
    return { problem: `riglint.path is "${setting}", which needs an open, trusted folder.` };
  }
  return found(executable(file), `riglint.path leads to "${file}", which is not an executable file.`);
}

function found(binary: string | undefined, problem: string): Found {
  return binary === undefined ? { problem } : { binary };
}

function absolute(setting: string, folder: string | undefined): string | undefined {
  const file = setting.replace(/^~(?=[\\/])/, () => homedir()).replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(file)) {
    return file;
  }
  return folder === undefined ? undefined : path.resolve(folder, file);
}

function onPath(command: string, searchPath: string): string | undefined {
  // A relative entry would let the working folder supply the binary.
  return searchPath
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => executable(path.join(folder, command)))
    .find((file) => file !== undefined);
}

function executable(file: string): string | undefined {
  return (process.platform === "win32" ? [`${file}.exe`, file] : [file]).find((candidate) => {
    try {
      accessSync(candidate, constants.X_OK);
      return statSync(candidate).isFile();
    } catch {
      return false;
    }
  });
}
