import { onTestFinished } from "vitest";
import { Served } from "../../bench/support/served.js";
import { scratchFolder, setoff } from "./cli.js";
import { freshStores, storesOf } from "./stores.js";

export const HEADER = "id,debtor,creditor,amount";
/** Settling all of it takes a loan of 20.00 to A, and pays 10.00 each to B and C. */
export const TRIANGLE_CSV = `${HEADER}\n1,A,B,100.00\n2,B,C,90.00\n3,C,A,80.00\n`;
export const IBANS = ["DE89370400440532013000", "NL91ABNA0417164300", "IT60X0542811101000000123456"];

/** The options of `send` for one table. */
export const table = (field, text, name = "table.csv") => ({ files: { [field]: [name, text] } });

/** A server that ends with the running test. */
export async function serve(env, args = []) {
  const server = await Served.start(env, args);
  onTestFinished(() => server.stop("SIGKILL"));
  return server;
}

/**
 * A server on an empty ledger. `users` has the role of each by name, such as `member A B`, and `tokens` their tokens.
 * `shell` runs a command with no token.
 */
export async function servedLedger(backEnd, users = {}, { args = [], stores = null } = {}) {
  const { env } = stores ?? (backEnd === "embedded" ? storesOf({}) : await freshStores(backEnd));
  const server = await serve(env, args);
  const cwd = scratchFolder();
  const shell = (...words) => setoff(words, { env, cwd });
  const tokens = {};
  for (const [name, rights] of Object.entries({ admin: "admin", ...users })) {
    const [role, ...companies] = rights.split(" ");
    const email = `${name}@example.com`;
    await shell("users", "add", email, "--role", role, ...(companies.length > 0 ? ["--company", ...companies] : []));
    tokens[name] = (await shell("tokens", "create", email, "--json")).json().token;
  }
  const rows = async (query, from = server) =>
    (await from.get(tokens.admin, "sql", { query, as_text: true })).rows.map((row) => row.join(" "));
  return { server, env, cwd, tokens, shell, rows };
}
