import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { createDatabase, startDatabase } from "../../src/ledger/store/embedded-database.js";
import { scratchFolder, setoff } from "../support/cli.js";
import { simulatedDisk } from "./simulated-disk.js";

async function newDatabase(durability = {}) {
  const root = scratchFolder();
  const [disk, folder] = [simulatedDisk(root), join(root, "new", "home", "ledger")];
  await createDatabase(folder, durability);
  return { disk, folder, database: await startDatabase(folder, durability) };
}

async function numbersIn(folder) {
  const database = await startDatabase(folder, { throwaway: true });
  const { rows } = await database.query("select n from kept order by n");
  await database.close();
  return rows.map(({ n }) => n);
}

const numbersAfterCut = (disk) => numbersIn(join(disk.afterPowerCut(), "new", "home", "ledger"));

describe("the embedded database", { tags: "slow" }, () => {
  it("has each commit on the disk when it returns, from its first moment", async () => {
    const { disk, database } = await newDatabase();
    await database.exec("create table kept (n integer); insert into kept values (1)");
    expect(await numbersAfterCut(disk)).toEqual([1]);
    await database.exec("checkpoint");
    await database.exec("insert into kept values (2)");
    await database.exec("begin; insert into kept values (3)");
    expect(await numbersAfterCut(disk)).toEqual([1, 2]);
    await database.exec("commit");
    await database.close();
    expect(await numbersAfterCut(disk)).toEqual([1, 2, 3]);
  });

  it("fails a commit that the disk does not take, does no more, and recovers when opened again", async () => {
    const { disk, folder, database } = await newDatabase();
    await database.exec("create table kept (n integer); insert into kept values (1)");
    disk.failWith("EIO");
    const stopped = { code: "ledger_unreachable", message: expect.stringContaining("EIO") };
    await expect(database.exec("insert into kept values (2)")).rejects.toMatchObject(stopped);
    disk.failWith(null);
    const syncs = disk.syncs();
    await expect(database.exec("insert into kept values (3)")).rejects.toMatchObject(stopped);
    await database.close();
    expect(disk.syncs()).toBe(syncs);
    expect(await numbersAfterCut(disk)).toEqual([1]);
    expect(await numbersIn(folder)).toEqual([1, 2]);
  });

  it("syncs nothing when it is a throwaway", async () => {
    const { disk, database } = await newDatabase({ throwaway: true });
    await database.exec("create table kept (n integer)");
    await database.close();
    expect(disk.syncs()).toBe(0);
  });
});

it("a command's change outlives a power cut, on a ledger that nothing has set up", { tags: "slow" }, async () => {
  const root = scratchFolder();
  const disk = simulatedDisk(root);
  const input = "id,debtor,creditor,amount\n1,A,B,10.00\n";
  expect((await setoff(["ingest", "-"], { env: { SETOFF_HOME: join(root, "home") }, input })).code).toBe(0);
  const env = { SETOFF_HOME: join(disk.afterPowerCut(), "home") };
  const found = await setoff(["sql", "select open_amount from setoff.invoices", "--json"], { env });
  expect(found.json()).toEqual([{ open_amount: "10.00" }]);
});
