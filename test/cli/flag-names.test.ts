import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { expect, it } from "vitest";
import { FLAGS_IN_STORED_REASONS, withFlags } from "../../src/cli/flag-names.js";
import { addReadOptions } from "../../src/cli/options/reading.js";
import { scratchFolder, setoff } from "../support/cli.js";

const SOURCES = new URL("../../src/", import.meta.url);
/** A flag inside a string. `--index` after an operator or a bracket is a decrement, and V8's own flags are no message. */
const FLAG_IN_TEXT = /["'`](?:[^"'`\n]*[ (])?--(?!wasm-)[a-z]{2,}[a-z-]*/g;

function codeUnder(isWanted) {
  return readdirSync(SOURCES, { recursive: true })
    .filter((path) => path.endsWith(".ts") && isWanted(path))
    .map((path) => [path, readFileSync(new URL(path, SOURCES), "utf8").replace(/^\s*(?:\/\/|\/?\*).*$/gm, "")]);
}

it("no message outside the command line names a flag", () => {
  expect('throw new Error("use --date-order"); items[--count]'.match(FLAG_IN_TEXT)).toEqual(['"use --date-order']);
  const named = codeUnder((path) => !path.startsWith("cli")).flatMap(([path, code]) =>
    (code.match(FLAG_IN_TEXT) ?? []).map((text) => `${path}: ${text}`),
  );
  expect(named).toEqual([]);
});

it("every option that a reader names is a flag that any command can spell", () => {
  const named = codeUnder((path) => path.startsWith("feeds")).flatMap(([, code]) =>
    Array.from(code.matchAll(/optionName\(\s*"(\w+)"/g), ([, field]) => `--${field.replaceAll("_", "-")}`),
  );
  expect(named).toContain("--map");
  expect(FLAGS_IN_STORED_REASONS).toEqual(expect.arrayContaining(named));
  const flags = addReadOptions(new Command()).options.map(({ long }) => long);
  expect(flags).toEqual(expect.arrayContaining([...FLAGS_IN_STORED_REASONS]));
});

it("leaves alone what names no flag", () => {
  expect(withFlags("‹date_order dmy› for ‹nord› AG")).toBe("--date-order dmy for ‹nord› AG");
});

it("spells a stored reason in text and JSON, under a command that lacks the flag", async () => {
  const folder = scratchFolder();
  const env = { SETOFF_HOME: join(folder, "home") };
  writeFileSync(join(folder, "a.csv"), "Invoice,Customer,Supplier,Total,Status\n1,A,B,5.00,Zork\n");
  await setoff(["ingest", join(folder, "a.csv")], { env });
  expect((await setoff(["documents", "list"], { env })).stdout).toContain('with --words "Zork=MEANING"');
  expect((await setoff(["documents", "list", "--json"], { env })).stdout).toContain("with --words");
});

it("names an argument that cannot be used as its help does", async () => {
  const env = { SETOFF_HOME: scratchFolder() };
  for (const address of ["nobody", "a\u200b@example.com"]) {
    const { stderr } = await setoff(["users", "add", address, "--role", "admin"], { env });
    expect(stderr).toContain("<email> cannot be used: expected an e-mail address");
  }
});
