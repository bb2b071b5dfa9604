import { appendFileSync, renameSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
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
