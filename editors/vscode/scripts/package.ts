// Builds a .vsix that bundles the server: npm run package -- [--target linux-x64] [--out FILE]
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import * as path from "node:path";
import { parseArgs } from "node:util";
import { createVSIX } from "@vscode/vsce";

/** VS Code's platforms as GOOS and GOARCH. The binary is static, so Alpine is plain Linux. */
const platforms = new Map([
  ["linux-x64", ["linux", "amd64"]],
  ["linux-arm64", ["linux", "arm64"]],
  ["linux-armhf", ["linux", "arm"]],
  ["alpine-x64", ["linux", "amd64"]],
  ["alpine-arm64", ["linux", "arm64"]],
  ["darwin-x64", ["darwin", "amd64"]],
  ["darwin-arm64", ["darwin", "arm64"]],
  ["win32-x64", ["windows", "amd64"]],
  ["win32-arm64", ["windows", "arm64"]],
]);

const extension = path.resolve(__dirname, "..");
const bin = path.join(extension, "bin");

function buildServer(target: string): void {
  const [GOOS, GOARCH] = platforms.get(target) ?? [];
  if (GOOS === undefined) {
    throw new Error(`unknown target "${target}"; choose one of ${[...platforms.keys()].join(", ")}`);
  }
  const binary = path.join(bin, GOOS === "windows" ? "riglint.exe" : "riglint");
  execFileSync("go", ["build", "-trimpath", "-ldflags=-s -w", "-o", binary, "./cmd/riglint"], {
    cwd: path.resolve(extension, "../.."),
    env: { ...process.env, GOOS, GOARCH, CGO_ENABLED: "0" },
    stdio: "inherit",
  });
}

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { target: { type: "string" }, out: { type: "string" } } });
  const target = values.target ?? `${process.platform}-${process.arch}`;
  try {
    buildServer(target);
    await createVSIX({
      cwd: extension,
      target,
      packagePath: path.resolve(values.out ?? `riglint-${target}.vsix`),
      dependencies: false,
      allowMissingRepository: true,
      skipLicense: true,
    });
  } finally {
    rmSync(bin, { recursive: true, force: true });
  }
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
