import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { scratchFolder, setoff } from "../support/cli.js";
import { BACK_ENDS, freshStores } from "../support/stores.js";

const HEADER = "id,debtor,creditor,amount\n";

async function office(settings = {}) {
  const { env } = await freshStores(BACK_ENDS.at(-1));
  const cwd = scratchFolder();
  const command = (line) =>
    setoff(line.replace(/^setoff /, "").split(" "), { env: { ...env, ...settings, NEO4J_URI: "" }, cwd });
  const give = (verb, name, content) => {
    writeFileSync(join(cwd, name), content);
    return command(`${verb} ${name}`);
  };
  const attention = async () => {
    const { code, json } = await command("status --json");
    expect([code, json().state]).toEqual([0, "ok"]);
    return Object.fromEntries(json().attention.map((found) => [found.kind, found]));
  };
  const kinds = async () => Object.keys(await attention());
  return { command, give, attention, kinds, run: () => command("run --inclusion 1 --threads 1") };
}

it("lists a rejected file until it is read well, undone or dismissed", { tags: "slow" }, async () => {
  const { command, give, attention, kinds } = await office();
  const good = gzipSync(`${HEADER}1,A,B,100\n`);
  await give("ingest", "a.csv.gz", good.subarray(0, 12));
  await give("ingest", "b.csv", `${HEADER}2,A,B,100\n3,A,B,lots\n`);
  expect(await attention()).toMatchObject({
    rejected_file: { count: 1, items: [{ detail: expect.stringContaining("a.csv.gz") }] },
    rejected_row: { count: 1, items: [{ detail: expect.stringContaining("b.csv, line 3") }] },
  });
  await give("ingest", "a.csv.gz", good);
  expect(await kinds()).toEqual(["rejected_row"]);
  await command("batches undo 3");
  await command("batches undo 2");
  expect(await kinds()).toEqual(["rejected_file"]);

  const dismiss = (await attention()).rejected_file.command;
  await command(`${dismiss} --dry-run`);
  expect(await kinds()).toEqual(["rejected_file"]);
  await command(dismiss);
  expect(await kinds()).toEqual([]);
  await command("status restore rejected_file --all");
  expect(await kinds()).toEqual(["rejected_file"]);
  await command(dismiss);
  await give("ingest", "a.csv.gz", good.subarray(0, 12));
  expect(await kinds()).toEqual(["rejected_file"]);
  expect((await command("status dismiss rejected_file 99 --json")).json().error.code).toBe("unknown_item");
  for (const wrong of ["rejected_file", "held_document 1"])
    expect((await command(`status dismiss ${wrong}`)).code).toBe(2);
});

it("does not say that all is well until each item's command has ended it", { tags: "slow" }, async () => {
  const { command, give, attention, kinds, run } = await office();
  await give("ingest", "a.csv", `${HEADER}1,A,B,100\n2,B,A,90\n`);
  await run();
  await command("proposals confirm 1");
  await give("ingest", "b.csv", `${HEADER}3,A,B,50\n4,B,A,40\n`);
  await run();
  await command("proposals publish 2");
  expect((await command("status")).stdout).toMatch(/^All is well/);

  await give("ingest", "c.csv", `${HEADER}5,A,B,10\n5,A,B,11\n`);
  const payments = ["1,100,p1", "3,5,p2", "3,6,p2", "4,41,p3", "77,1,p4"];
  await give("payments import", "p.csv", `invoice,amount,payment_id\n${payments.join("\n")}\n`);
  const found = await attention();
  expect(found).toMatchObject({
    settled_and_paid: { count: 1, items: [{ amount: "100.00", currency: "EUR" }] },
    outdated_proposal: { command: "setoff proposals withdraw 2 --changed" },
    conflicting_document: { count: 1, command: "setoff documents list" },
    conflicting_payment: { count: 1 },
    unmatched_payment: { count: 1 },
    overpayment: { count: 1, items: [{ amount: "1.00" }] },
  });
  const { code, stdout } = await command("status");
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^6 items need a person/)]);
  for (const item of Object.values(found)) {
    expect(stdout).toContain(item.command);
    expect((await command(item.command)).code, item.command).toBe(0);
  }
  expect(await kinds()).toEqual(["conflicting_document"]);
  await command(`documents dismiss ${found.conflicting_document.items[0].id}`);
  expect((await command("status")).stdout).toMatch(/^All is well/);
  expect((await command("sql table\tsetoff.journal")).stdout).toMatch(/dismiss +settled_and_paid/);
});

it("lists a feed whose last pull failed, and again if it fails after a dismissal", { tags: "slow" }, async () => {
  const folder = join(scratchFolder(), "drop");
  const { command, kinds } = await office({ SETOFF_DROP_FOLDER: folder });
  const pull = () => command("feed pull");
  await pull();
  expect(await kinds()).toEqual(["failed_feed"]);
  await command("status dismiss failed_feed --all");
  expect(await kinds()).toEqual([]);
  await pull();
  expect(await kinds()).toEqual(["failed_feed"]);
  mkdirSync(folder);
  await pull();
  expect(await kinds()).toEqual([]);
});
