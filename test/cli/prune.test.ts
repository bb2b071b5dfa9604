import { describe, expect, it } from "vitest";
import { withLedger } from "../../src/ledger/ledger.js";
import { rowsOf } from "../ledger/ledger-support.js";
import { scratchFolder, setoff } from "../support/cli.js";
import { BACK_ENDS, freshStores } from "../support/stores.js";

describe.each(BACK_ENDS)("setoff prune (%s)", { tags: "slow" }, (backEnd) => {
  it("drops only the contents of closed proposals that never bound anybody", async () => {
    const { env, settings } = await freshStores(backEnd);
    const cwd = scratchFolder();
    const command = (...args) => setoff([...args.map(String), "--json"], { env, cwd });
    const rows = (query) => withLedger(settings, (ledger) => rowsOf(ledger, query));
    const ingest = (lines) => setoff(["ingest", "-"], { env, input: `id,debtor,creditor,amount\n${lines}` });
    const run = () => command("run", "--inclusion", 1, "--strategy", "paper-remove", "--threads", 1);
    await ingest("1,A,B,100\n2,B,C,90\n3,C,A,80\n");
    // 1 is superseded, 2 cancelled, 3 published and cancelled, 4 confirmed and reversed, 5 open.
    for (const [index, steps] of [[], ["cancel"], ["publish", "cancel"], ["confirm", "reverse"], []].entries()) {
      await run();
      for (const step of steps) expect((await command("proposals", step, index + 1, "--note", "x")).code).toBe(0);
    }
    const figures = async () => [
      await rows("select * from setoff.proposals order by id"),
      await rows("select * from setoff.run_metrics"),
    ];
    const withContents = () =>
      rows(`select proposal_id from proposal_invoices union select proposal_id from proposal_positions
        union select proposal_id from proposal_snapshots order by 1`);
    const [before, shown] = [await figures(), (await command("proposals", "show", 1)).json()];

    expect((await command("prune", "--older-than", 1)).json().pruned).toEqual([]);
    expect((await command("prune", "--older-than", 0, "--dry-run")).json()).toEqual({
      pruned: [1, 2],
      invoices: 6,
      dry_run: true,
    });
    expect(await withContents()).toEqual(["1", "2", "3", "4", "5"]);
    expect((await command("prune", "--older-than", 0)).json().pruned).toEqual([1, 2]);
    expect((await command("prune", "--older-than", 0)).json().pruned).toEqual([]);
    expect(await withContents()).toEqual(["3", "4", "5"]);
    expect(await figures()).toEqual(before);
    expect((await command("proposals", "show", 1)).json()).toEqual({ ...shown, pruned_at: expect.any(String) });
    expect(await rows("select proposal_id from setoff.journal where action = 'prune' order by id")).toEqual(["1", "2"]);

    for (const line of [
      "proposals verify 1",
      "report 1 --out r.html",
      "proposals export 1 --out o",
      "proposals export 1 --out o --company A",
    ]) {
      expect((await command(...line.split(" "))).json().error, line).toMatchObject({
        code: "proposal_pruned",
        proposal_id: 1,
      });
    }
    for (const id of [3, 4, 5]) {
      await expect(rows(`insert into prunings values (${id})`)).rejects.toThrow("cannot be pruned");
      expect((await command("proposals", "verify", id)).code).toBe(0);
    }
    for (const table of ["proposal_invoices", "proposal_positions", "proposal_snapshots", "prunings"]) {
      for (const statement of [`delete from ${table}`, `truncate ${table}`, `update ${table} set proposal_id = 9`]) {
        await expect(rows(statement)).rejects.toThrow("append-only");
      }
    }
  });
});
