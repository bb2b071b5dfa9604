// Schemathesis makes up requests from the OpenAPI document, and holds every answer against it.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { scratchFolder } from "../support/measure.js";
import { generatedFile, withAdmin } from "../support/served-ledger.js";

const SCHEMATHESIS = process.env.SETOFF_SCHEMATHESIS ?? "schemathesis";
const EXAMPLES = process.env.SETOFF_SCHEMATHESIS_EXAMPLES ?? "25";
const CHECKS = [
  ...["not_a_server_error", "status_code_conformance", "content_type_conformance", "response_schema_conformance"],
  ...["response_headers_conformance", "unsupported_method"],
];

export async function run(scorecard) {
  if (spawnSync(SCHEMATHESIS, ["--version"]).status !== 0) {
    return scorecard.skip("the API", "pip install schemathesis, or name its program in SETOFF_SCHEMATHESIS");
  }
  await withAdmin({}, async (server, admin) => {
    await server.get(admin, "ingest", {}, { files: { files: ["trade.csv", readFileSync(generatedFile(40))] } });
    await server.get(admin, "run", { inclusion: 0.9 });
    await server.get(admin, "proposals publish", { id: 1 });
    await server.get(admin, "users add", { email: "member@example.com", role: "member", company: ["C1"] });
    const { token: member } = await server.get(admin, "tokens create", { email: "member@example.com" });
    for (const [role, token] of Object.entries({ member, admin })) {
      // A made-up request to revoke a token could hit its own, after which it would only test the refusal.
      const args = ["run", `${server.url}/api/v1/openapi.json`, "--header", `Authorization: Bearer ${token}`];
      const options = [
        "--checks",
        CHECKS.join(),
        "--max-examples",
        EXAMPLES,
        "--seed",
        "1",
        "--exclude-operation-id",
        "tokens_revoke",
      ];
      scorecard.atMost(`Schemathesis's exit code as ${role}`, await exitCodeOf([...args, ...options]), 0);
    }
    // A job's failure is in its record, where Schemathesis would take it for a good answer.
    const bugs = server.log.split("\n").filter((line) => /"code":"(internal|system)_error"/.test(line));
    for (const line of bugs.slice(0, 20)) console.log(line);
    scorecard.atMost("internal errors in the server's log", bugs.length, 0);
  });
}

/** It does not block, since the log of the server must be read meanwhile. */
async function exitCodeOf(args) {
  const child = spawn(SCHEMATHESIS, args, { cwd: scratchFolder(), stdio: ["ignore", "inherit", "inherit"] });
  return (await once(child, "close"))[0];
}
