// The command line says and writes the same, whether it opens the ledger or speaks to a server.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { scratchFolder, setoff, startSetoff } from "../support/cli.js";
import { HEADER, IBANS, servedLedger, TRIANGLE_CSV, table } from "../support/served.js";
import { freshStores } from "../support/stores.js";

const FILES = {
  "books/march.csv": TRIANGLE_CSV,
  "books/notes.txt": "nothing to see",
  "books/it/setoff-profile.json": '{"decimal": "comma", "receivablesOf": "C"}',
  "books/it/vendite.csv": "numero;cliente;importo\n7;B;1.234\n",
  "companies.csv": `company,name,iban\nB,Bakery,${IBANS[0]}\nC,Cheese,${IBANS[1]}\n`,
  "limits.csv": "company,limit\nA,500\nZ,1\n",
  "payments.csv": "invoice,paid\n7,34.00\n",
  "list.csv": `${HEADER}\n8,B,C,3.00\n`,
};
const FUNDER = `--funder-name Fund --funder-iban ${IBANS[2]}`;
const STORY = [
  "ingest books missing.csv --dry-run",
  "ingest books",
  "ingest -",
  "ingest list.csv --open-items",
  "ingest list.csv --open-items --as-of 2026-01-31 --receivables-of C",
  "companies import companies.csv",
  "companies list --limit 2",
  "payments import payments.csv --json",
  "documents list",
  "invoices dispute 9 --reason late",
  "invoices list --company A --json",
  "run --budget 250.000",
  "run --inclusion 1 --limits limits.csv --threads 1 --out selection.csv",
  "proposals withdraw 1 --invoice 7",
  "proposals confirm 1",
  "proposals confirm 2",
  `proposals export 2 --out out ${FUNDER}`,
  `proposals export 2 --out out ${FUNDER} --sent out/proposal-2-payouts.pain.001.xml`,
  "proposals export 2 --company A --out own",
  "frontier --inclusions 0.5 --threads 1 --out frontier.csv",
  "report 2 --no-frontier",
  "reconcile --out differences.csv",
  "loans list",
  "sql select(sum(settled))from(select*from\tsetoff.invoices)x",
  "ledger export ledger.gz",
  "ledger import ledger.gz",
];

/** Times, durations and what is drawn at random for each ledger. */
const steady = (text) => text.replace(/\d+\.\d s|\d{4}-\d\d-\d\d[T ]\d\d:\d\d\S*|\d+ rows in all/g, "…");

async function play(env) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(join(cwd, name, ".."), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  const said = [];
  for (const line of STORY) {
    const { code, stdout, stderr } = await setoff(line.split(" "), { env, cwd, input: `${HEADER}\n9,A,C,5.00\n` });
    said.push({ line, code, stdout: steady(stdout), stderr: steady(stderr) });
  }
  const names = readdirSync(cwd, { recursive: true }).filter((name) => statSync(join(cwd, name)).isFile());
  const contentOf = (name) => (name.endsWith(".csv") ? steady(readFileSync(join(cwd, name), "utf8")) : "");
  return { said, files: Object.fromEntries(names.map((name) => [name, contentOf(name)])) };
}

it("through SETOFF_URL, a month reads as it does with no server", { tags: "slow" }, async () => {
  const { server, tokens } = await servedLedger("embedded");
  const here = await play((await freshStores("embedded")).env);
  const there = await play({ SETOFF_URL: `${server.url}/`, SETOFF_TOKEN: tokens.admin, SETOFF_HOME: scratchFolder() });
  expect(there).toEqual(here);
  expect(new Set(here.said.map(({ code }) => code))).toEqual(new Set([0, 1, 2, 3]));
  expect(Object.keys(here.files)).toContain("out/proposal-2-payouts.pain.001.xml");
});

it("says what is wrong with the address or the token, and Ctrl-C cancels a job", async () => {
  const { server, tokens, env: own, shell, cwd } = await servedLedger("embedded");
  const codeWith = async (env) => (await setoff(["status", "--json"], { env })).json().error.code;
  expect(await codeWith({ SETOFF_URL: server.url })).toBe("invalid_usage");
  expect(await codeWith({ SETOFF_URL: "localhost:80", SETOFF_TOKEN: tokens.admin })).toBe("invalid_usage");
  expect(await codeWith({ SETOFF_URL: server.url, SETOFF_TOKEN: "wrong" })).toBe("unauthenticated");
  expect(await codeWith({ ...own, SETOFF_TOKEN: "wrong" })).toBe("unauthenticated");

  await shell("generate", "--invoices", "3000", "--out", "trade.csv");
  mkdirSync(join(cwd, "empty"));
  expect((await shell("ingest", "empty")).code).toBe(0);
  await server.get(tokens.admin, "ingest", {}, table("files", readFileSync(join(cwd, "trade.csv"))));
  const env = { SETOFF_URL: server.url, SETOFF_TOKEN: tokens.admin };
  const { child, finished } = startSetoff(
    ["run", "--inclusion", "0.3", "--time-limit", "100", "--threads", "1", "--json"],
    { env },
  );
  await vi.waitFor(() => expect(server.log).toContain('"route":"/api/v1/runs"'), 30_000);
  await server.get(tokens.admin, "jobs show", {
    id: (await server.get(tokens.admin, "jobs list")).items[0].id,
    wait: 1,
  });
  child.kill("SIGINT");
  expect((await finished).json().error.code).toBe("stopped");
  await server.stop();
  expect(await codeWith(env)).toBe("server_unreachable");
});
