// The empty database that a new embedded ledger starts from.
import { createHash } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { BLANK_DATABASE, startDatabase } from "../dist/ledger/store/embedded-database.js";
import { packFolder } from "../dist/ledger/store/folder-archive.js";

const CACHE = fileURLToPath(new URL("../node_modules/.cache/setoff/", import.meta.url));
const QUALITY = 6;

/** Making it takes longer than compiling, so it is kept for as long as what it is made from stays the same. */
export async function addBlankDatabase() {
  const sources = [
    join(createRequire(import.meta.url).resolve("@electric-sql/pglite"), "../../package.json"),
    new URL("../dist/ledger/store/folder-archive.js", import.meta.url),
    new URL(import.meta.url),
  ];
  const hash = sources.reduce((sum, source) => sum.update(readFileSync(source)), createHash("sha256"));
  const cached = join(CACHE, `blank-database-${hash.digest("hex").slice(0, 16)}.br`);
  if (!existsSync(cached)) await makeBlankDatabase(cached);
  copyFileSync(cached, BLANK_DATABASE);
}

async function makeBlankDatabase(file) {
  mkdirSync(CACHE, { recursive: true });
  const scratch = mkdtempSync(join(CACHE, "draft-"));
  try {
    const folder = join(scratch, "database");
    const database = await startDatabase(folder, { throwaway: true });
    await dropTemplates(database);
    await database.close();
    writeFileSync(join(scratch, "archive"), packFolder(folder, QUALITY));
    renameSync(join(scratch, "archive"), file);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** They are two thirds of the files, and serve only to create further databases. */
export async function dropTemplates(database) {
  const { rows } = await database.query("select datname as name from pg_database where datname like 'template_'");
  for (const { name } of rows) {
    await database.exec(`alter database ${name} is_template false`);
    await database.exec(`drop database ${name}`);
  }
}
