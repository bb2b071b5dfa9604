import { describe, expect, it, vi } from "vitest";
import { withAdvisoryLock } from "../../src/ledger/advisory-lock.js";
import { changeLedger } from "../../src/ledger/change-ledger.js";
import { withLedger } from "../../src/ledger/ledger.js";
import { startSetoff } from "../support/cli.js";
import { freshStores, hasServers } from "../support/stores.js";

const ANNA = { actor: "anna", command: "payments import" };
const TERMS = { actor: "anna", action: "test", dryRun: false };
const PATIENTLY = { timeout: 60_000 };
const heldByAnna = (title) =>
  expect.stringMatching(
    `^Waiting for ${title}, held by process ${process.pid} \\(setoff payments import, run by anna\\) since 2\\S+Z\n?$`,
  );

/** What a second user hears while the first holds a lock, which it keeps until then. */
async function noticesOf(settings, hold) {
  const notices = [];
  let waiting = Promise.resolve();
  await withLedger({ ...settings, ...ANNA }, (ledger) =>
    hold(ledger, () => {
      const onWait = (notice) => notices.push(notice);
      waiting = withLedger({ ...settings, onWait }, (other) => hold(other, async () => {}));
      return vi.waitUntil(() => notices.length > 0, PATIENTLY);
    }),
  );
  await waiting;
  return notices;
}

it("a wait for the embedded ledger says who holds it, and then goes on", async () => {
  const { settings } = await freshStores("embedded");
  expect(await noticesOf(settings, (_ledger, work) => work())).toEqual([heldByAnna("the ledger in .*")]);
});

describe.skipIf(!hasServers)("a wait on a server", () => {
  it("says who holds a named lock", async () => {
    const { settings } = await freshStores("servers");
    for (const [name, title] of Object.entries({
      run: "the turn to run",
      "feed:folder": "the feed folder",
      graph: "the graph",
    })) {
      expect(await noticesOf(settings, (ledger, work) => withAdvisoryLock(ledger, name, work))).toEqual([
        heldByAnna(title),
      ]);
    }
  });

  it("says on a piped stderr who is changing the ledger", async () => {
    const { settings, env } = await freshStores("servers");
    const waiting = await withLedger({ ...settings, ...ANNA }, (ledger) =>
      changeLedger(ledger, TERMS, async () => {
        const command = startSetoff(["proposals", "cancel", "1"], { env });
        await vi.waitUntil(() => command.output.stderr, PATIENTLY);
        expect(command.output.stderr).toEqual(heldByAnna("the ledger"));
        return command;
      }),
    );
    expect((await waiting.finished).stderr).toContain("there is no proposal 1");
  });
});
