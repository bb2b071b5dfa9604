// npm run check:package: installs setoff as users do, from a tarball and from a git URL, and tries each install.
// It works on a copy in a temporary folder, so the checkout and its node_modules are left alone.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { checkInstall } from "./package/check-install.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "setoff-package-"));
const NPM_OPTIONS = ["--no-audit", "--no-fund", "--prefer-offline"];

function run(cwd, command, ...args) {
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
}

/** A new repository of the files as they are now, committed or not. */
function copyOfCheckout() {
  const copy = join(scratch, "source");
  const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files) if (file && existsSync(join(root, file))) cpSync(join(root, file), join(copy, file));
  run(copy, "git", "init", "--quiet");
  run(copy, "git", "add", "--all");
  const author = ["user.name=setoff", "user.email=setoff@example.invalid", "commit.gpgsign=false"];
  run(copy, "git", ...author.flatMap((setting) => ["-c", setting]), "commit", "--quiet", "--no-verify", "-m", "Copy");
  return copy;
}

function tarballOf(source) {
  run(source, "npm", "ci", "--ignore-scripts", ...NPM_OPTIONS);
  run(source, "npm", "pack");
  const tarball = readdirSync(source).find((file) => file.endsWith(".tgz"));
  return join(source, tarball);
}

try {
  const source = copyOfCheckout();
  const origins = { tarball: tarballOf(source), git: `git+${pathToFileURL(source).href}` };
  for (const [name, origin] of Object.entries(origins)) {
    const folder = join(scratch, name);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
    run(folder, "npm", "install", origin, ...NPM_OPTIONS);
    checkInstall(folder, source);
    console.log(`The install from ${name} works.`);
  }
} catch (error) {
  console.error([error.message, error.stdout].filter(Boolean).join("\n"));
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
