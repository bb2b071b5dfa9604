import { join } from "node:path";
import { measureSetoff, scratchFolder } from "./measure.js";
import { Served } from "./served.js";

export function generatedFile(invoices) {
  const path = join(scratchFolder(), "trade.csv");
  measureSetoff(["generate", "--invoices", String(invoices), "--dates-from", "2026-01-01", "--out", path]);
  return path;
}

/** Runs `work(server, token)` on a server of these stores, with an admin's token. */
export async function withAdmin(stores, work) {
  const env = { SETOFF_HOME: scratchFolder(), ...stores };
  measureSetoff(["users", "add", "admin@example.com", "--role", "admin"], env);
  const { token } = measureSetoff(["tokens", "create", "admin@example.com"], env).result;
  const server = await Served.start(env);
  try {
    return await work(server, token);
  } finally {
    await server.stop();
  }
}
