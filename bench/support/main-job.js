// The manual's own curl commands, from an upload to a statement, and a recount of what they did.
import { execFile } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

const PAGE = new URL("../../docs/reference/api.md", import.meta.url);

const POSITIONS = `
  select company, sum(received) as position
  from setoff.invoices, lateral (values (creditor, settled), (debtor, -settled)) side (company, received) group by 1`;

/** Each query must give true. They count from the invoices, and not from the proposal's own positions. */
const RECOUNTS = {
  "the invoices add up to the settlement":
    "select sum(settled) = (select settlement from setoff.proposals) from setoff.invoices",
  "70% is settled, in whole invoices":
    "select sum(settled) >= 0.7 * sum(amount) and bool_and(settled in (0, amount)) from setoff.invoices",
  "the shortfalls add up to the financing": `select -sum(least(position, 0)) = (select financing from setoff.proposals) from (${POSITIONS}) p`,
  "each company borrowed its shortfall": `
    select bool_and(coalesce(loans.amount, 0) = -least(position, 0)) from (${POSITIONS}) p full join setoff.loans using (company)`,
  "the journal names both users": `
    select count(*) = 1 from setoff.journal
    where action = 'confirm' and authenticated and actor = 'first@example.com' and after ->> 'approved_by' = 'second@example.com'`,
};

/** Plays them on an empty ledger. Gives the `proposal`, and the `faults` that the recount found. */
export async function playMainJob(server, admin, invoices, folder) {
  const get = (...request) => server.get(admin, ...request);
  const value = async (query) => (await get("sql", { query, as_text: true })).rows[0][0];
  const env = { PATH: process.env.PATH };
  for (const name of ["first", "second"]) {
    const email = `${name}@example.com`;
    await get("users add", { email, role: "operator" });
    env[`${name.toUpperCase()}_TOKEN`] = (await get("tokens create", { email })).token;
  }
  await get("scheme set", { terms: { "four-eyes": "on" } });
  copyFileSync(invoices, join(folder, "invoices.csv"));
  const lines = /```sh\n(.*?)\n```/s
    .exec(readFileSync(PAGE, "utf8"))[1]
    .replace("http://127.0.0.1:8470", server.url)
    .split("\n");
  const play = (script, more) =>
    promisify(execFile)("bash", ["-ec", script.join("\n")], {
      cwd: folder,
      env: { ...env, ...more },
      maxBuffer: 2 ** 26,
    });
  await play(lines.slice(0, -1));
  // The last command needs a company that is in the proposal.
  const [company, loan] = (
    await get("sql", { query: "select company, amount from setoff.loans order by 2 desc limit 1", as_text: true })
  ).rows[0];
  await play([...lines.filter((line) => !line.startsWith("curl")), lines.at(-1)], {
    COMPANY: encodeURIComponent(company),
  });

  const faults = [];
  for (const [claim, query] of Object.entries(RECOUNTS))
    if ((await value(query)) !== "t") faults.push(`not so: ${claim}`);
  if (!readFileSync(join(folder, "statement.html"), "utf8").replaceAll(",", "").includes(loan))
    faults.push("the statement lacks the loan");
  return { proposal: await get("proposals show", { id: 1 }), faults };
}
