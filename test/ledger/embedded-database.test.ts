import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { withLedger } from "../../src/ledger/ledger.js";
import { knownMigrations } from "../../src/ledger/migrate.js";
import { BLANK_DATABASE, createDatabase } from "../../src/ledger/store/embedded-database.js";
import { packFolder, unpackFolder } from "../../src/ledger/store/folder-archive.js";
import { scratchFolder, setoff } from "../support/cli.js";

const open = (home) => withLedger({ databaseUrl: null, home }, async ({ id, migrated }) => ({ id, migrated }));

it("gives each new ledger its own id and every migration, whatever a killed process left", async () => {
  expect(existsSync(BLANK_DATABASE)).toBe(true);
  const home = scratchFolder();
  mkdirSync(join(home, "ledger.new", "base"), { recursive: true });
  const [one, other] = [await open(home), await open(scratchFolder())];
  expect(one.id).not.toBe(other.id);
  expect(one.migrated).toEqual(knownMigrations());
});

it("creates a ledger when the blank database is missing", { tags: "slow" }, async () => {
  const home = scratchFolder();
  await createDatabase(join(home, "ledger"), { blank: pathToFileURL(join(home, "missing")) });
  expect((await open(home)).migrated).toEqual(knownMigrations());
});

it("says what to do with a folder of another Postgres version, and leaves it alone", async () => {
  const home = scratchFolder();
  await createDatabase(join(home, "ledger"));
  writeFileSync(join(home, "ledger", "PG_VERSION"), "16\n");
  const before = packFolder(join(home, "ledger"), 0);
  const { code, json } = await setoff(["status", "--json"], { env: { SETOFF_HOME: home } });
  expect([code, json().error]).toMatchObject([1, { code: "ledger_other_postgres", found_version: "16" }]);
  expect(json().error.message).toMatch(/written by Postgres 16.*setoff ledger export.*setoff ledger import/s);
  expect(packFolder(join(home, "ledger"), 0).equals(before)).toBe(true);
});

it("unpacks what it packed, with empty folders and closing zeros", () => {
  const [folder, copy] = [scratchFolder(), scratchFolder()];
  mkdirSync(join(folder, "a", "empty"), { recursive: true });
  const files = { "a/padded": [10, 0, 7, 0, 0], nothing: [], whole: [1, 2], zeros: [0, 0] };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), Buffer.from(bytes));
  unpackFolder(packFolder(folder, 1), copy);
  for (const [name, bytes] of Object.entries(files)) expect([...readFileSync(join(copy, name))]).toEqual(bytes);
  expect(existsSync(join(copy, "a", "empty"))).toBe(true);
});
