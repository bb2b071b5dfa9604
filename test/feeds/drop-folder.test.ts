import { appendFileSync, renameSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { pull } from "./support/pulling.js";
import { writeFiles } from "./support/reading.js";
import { fattura } from "./support/samples.js";

const HEADER = "id,debtor,creditor,amount\n";

function dropFolder(files) {
  const folder = writeFiles(files);
  const cursor = new Map();
  const age = (seconds, ...names) => {
    const then = new Date(Date.now() - seconds * 1000);
    for (const name of names) utimesSync(join(folder, name), then, then);
  };
  return { folder, cursor, age, pullNow: () => pull({ SETOFF_DROP_FOLDER: folder }, cursor) };
}

describe("the drop folder", () => {
  it("gives each file once, bad ones too, and again only when it changes", async () => {
    const { folder, age, pullNow } = dropFolder({ "2026/a.xml": fattura(), "b.xml": "<cut" });
    age(120, "2026/a.xml", "b.xml");
    expect((await pullNow()).documents.map(({ kind }) => kind)).toEqual(["debt", "error"]);
    expect((await pullNow()).numbers).toEqual([]);
    writeFiles({ "b.xml": fattura({ number: "2" }) }, folder);
    age(90, "b.xml");
    expect((await pullNow()).numbers).toEqual(["2"]);
  });

  it("leaves a table that is still being written, even if its upload stalls within a row", async () => {
    const { folder, age, pullNow } = dropFolder({ "a.csv": `${HEADER}1,A,B,12` });
    expect(await pullNow()).toMatchObject({ numbers: [], notes: [expect.stringContaining("a.csv")] });
    age(600, "a.csv");
    expect((await pullNow()).numbers).toEqual([]);
    appendFileSync(join(folder, "a.csv"), "50.00\n");
    expect((await pullNow()).numbers).toEqual([]);
    age(120, "a.csv");
    expect((await pullNow()).documents).toMatchObject([{ amount: 125000n }]);
  });

  it("takes a table with no final line break once it has been still for an hour", async () => {
    const { age, pullNow } = dropFolder({ "a.csv": `${HEADER}1,A,B,12` });
    age(3700, "a.csv");
    expect((await pullNow()).numbers).toEqual(["1"]);
  });

  it("leaves a file under an upload's name until it is renamed", async () => {
    const { folder, age, pullNow } = dropFolder({ "a.xml.part": fattura(), ".staging/b.xml": fattura() });
    age(9000, "a.xml.part", ".staging/b.xml");
    expect((await pullNow()).numbers).toEqual([]);
    renameSync(join(folder, "a.xml.part"), join(folder, "a.xml"));
    expect((await pullNow()).numbers).toEqual(["1"]);
  });

  it("reads each subfolder by its own profile, and a refused table again when that changes", async () => {
    const table = "Invoice,Contact,Amount\n1,Oak,5.00\n";
    const { folder, age, pullNow } = dropFolder({
      "ash/setoff-profile.json": '{"receivablesOf": "Ash"}',
      "ash/2026/a.csv": table,
      "elm/b.csv": table,
      "yew/setoff-profile.json": '{"payables": "Yew"}',
      "yew/c.csv": table,
    });
    age(120, "ash/2026/a.csv", "elm/b.csv", "yew/c.csv");
    expect((await pullNow()).documents).toMatchObject([
      { seller: { id: "Ash" } },
      { reason: expect.stringContaining("‹payables_of›") },
      { reason: expect.stringMatching(/profile .*"payables"/) },
    ]);
    for (const [name, company] of [
      ["ash", "Other"],
      ["elm", "Elm"],
      ["yew", "Yew"],
    ]) {
      writeFiles({ [`${name}/setoff-profile.json`]: JSON.stringify({ payablesOf: company }) }, folder);
    }
    expect((await pullNow()).documents.map(({ buyer }) => buyer.id)).toEqual(["Elm", "Yew"]);
    expect((await pullNow()).documents).toEqual([]);
  });

  it.each([
    ["a.csv.gz", gzipSync],
    ["a.csv", (text) => text],
  ])("fails at a fault of the machine, and reads %s next time", async (name, pack) => {
    const notes = Array.from({ length: 10 }, (_, row) => `${row},A,B,5,${"x".repeat(900_000)}\n`).join("");
    const { folder, age, pullNow } = dropFolder({
      [name]: pack(`id,debtor,creditor,amount,notes\n0,A,C,5,\n${notes}`),
    });
    age(120, name);
    onTestFinished(() => vi.unstubAllEnvs());
    vi.stubEnv("TMPDIR", join(folder, "missing"));
    await expect(pullNow()).rejects.toMatchObject({ code: "system_error", facts: { system_code: "ENOENT" } });
    vi.unstubAllEnvs();
    expect((await pullNow()).numbers).toHaveLength(11);
  });

  it("forgets a file that was taken away, and fails when the folder itself is gone", async () => {
    const { folder, cursor, age, pullNow } = dropFolder({ "a.xml": fattura(), "b.xml": fattura() });
    age(120, "a.xml", "b.xml");
    await pullNow();
    rmSync(join(folder, "a.xml"));
    await pullNow();
    expect([...cursor.keys()]).toEqual(["b.xml"]);
    rmSync(folder, { recursive: true });
    await expect(pullNow()).rejects.toThrow("is missing");
  });
});
