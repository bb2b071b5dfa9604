import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { readDocuments } from "../../../src/feeds/read-documents.js";
import { scratchFolder, setoff } from "../../support/cli.js";

export function writeFiles(files, folder = scratchFolder()) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export async function readPaths(paths, options = {}) {
  const documents = [];
  for await (const batch of readDocuments(paths, options)) documents.push(...batch);
  return documents;
}

/** The documents of one file, whose name gives no hint of its format. */
export function readAll(content, options = {}) {
  return readPaths([join(writeFiles({ input: content }), "input")], options);
}

export async function readOne(content, options = {}) {
  const documents = await readAll(content, options);
  expect(documents).toHaveLength(1);
  return documents[0];
}

/** Runs the built `inspect --json` on the files, each named on the command line. */
export function inspectFiles(files, env = {}) {
  return setoff(["inspect", "--json", ...Object.keys(files)], { cwd: writeFiles(files), env });
}
