import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** The TypeScript files under `root`, in order, each with its path from there and its text. */
export function sourceFiles(root = fileURLToPath(new URL("../src", import.meta.url))) {
  return readdirSync(root, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => ({ path: file.replaceAll(sep, "/"), source: readFileSync(join(root, file), "utf8") }))
    .sort((one, other) => (one.path < other.path ? -1 : 1));
}
