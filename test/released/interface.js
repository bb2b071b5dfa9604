// Describes a build's interface as lists of plain statements, so that one build's can be looked for in another's.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { cleanEnvironment } from "../../scripts/clean-environment.js";

const urlIn = (root, path) => pathToFileURL(join(root, path));
const distinct = (statements) => [...new Set(statements)].sort();

/** Each command with its arguments, and each flag with its value, variable and choices. */
export async function commandsOf(root) {
  const { Command } = createRequire(urlIn(root, "package.json"))("commander");
  const { registerCommands } = await import(urlIn(root, "dist/cli/register-commands.js").href);
  const program = new Command("setoff");
  await registerCommands(program, urlIn(root, "dist/cli/commands/"));
  return distinct(program.commands.flatMap((command) => describeCommand(command, command.name())));
}

function describeCommand(command, name) {
  const { registeredArguments, options, commands } = command;
  const required = registeredArguments.filter((argument) => argument.required).length;
  return [
    // A command that demands fewer arguments than it did also runs with as many as it did.
    ...[0, 1, 2].filter((count) => count >= required).map((count) => `${name}: demands at most ${count} arguments`),
    ...registeredArguments.flatMap(({ variadic }, place) => [
      `${name}: takes argument ${place + 1}`,
      ...(variadic ? [`${name}: argument ${place + 1} repeats`] : []),
    ]),
    ...options.flatMap((option) => describeOption(option).map((fact) => `${name} ${option.long}: ${fact}`)),
    ...(options.some((option) => option.mandatory) ? [] : [`${name}: demands no flag`]),
    ...commands.flatMap((child) => describeCommand(child, `${name} ${child.name()}`)),
  ];
}

function describeOption({ required, optional, variadic, short, envVar, argChoices = [] }) {
  return [
    (required || optional) && "takes a value",
    !required && "stands alone",
    variadic && "takes several values",
    short && `is also ${short}`,
    envVar && `is also ${envVar}`,
    ...argChoices.map((choice) => `may be ${choice}`),
  ].filter(Boolean);
}

/** Commands whose second word is a command too. */
const GROUPS = "aliases batches companies documents feed graph invoices ledger loans pay-ins payments proposals status";
const COMMAND = new RegExp(`^(${GROUPS.replaceAll(" ", "|")}) \\w+|^\\w+`);
/** Scripts branch on these fields, so their values are part of the interface. */
const ENUMERATED = /\.(code|kind|outcome|status)$/;

export const commandOf = (line) => COMMAND.exec(line)[0];

/** Runs each line with `run(args)`, and gives its exit code, its error's code and the fields of its JSON. */
export async function resultsOf(lines, run) {
  const statements = [];
  for (const line of lines) {
    const { code, stdout } = await run([...line.split(" "), "--json"]);
    statements.push(`${line}: exits with ${code}`);
    if (!stdout) continue;
    const result = JSON.parse(stdout);
    statements.push(...fieldsOf(result, `${commandOf(line)}: $`));
    if (result.error?.code) statements.push(`${line}: fails with ${result.error.code}`);
    if (result.dry_run) statements.push(`${line}: says that it was a dry run`);
  }
  return distinct(statements);
}

function fieldsOf(value, path) {
  if (value === null || value === undefined) return [path];
  if (Array.isArray(value)) return [path, `${path} is a list`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (typeof value === "string" && ENUMERATED.test(path))
    return [path, `${path} is a string`, `${path} may be ${value}`];
  if (typeof value !== "object") return [path, `${path} is a ${typeof value}`];
  return [path, ...Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${path}.${key}`))];
}

/** `query(statement)` gives rows as objects. */
export function viewColumnsOf(query) {
  return query(`
    select relname::text as view, attname::text as column, attnum as place, format_type(atttypid, atttypmod) as type
    from pg_attribute join pg_class on pg_class.oid = attrelid
    where relnamespace = 'setoff'::regnamespace and attnum > 0 order by relname, attnum`);
}

/** The rows of those columns, by view: each row is a JSON list of the values as text. */
export async function viewRowsOf(query, columns) {
  const rows = {};
  for (const view of new Set(columns.map((column) => column.view))) {
    const values = columns.filter((column) => column.view === view).map(({ column }) => `"${column}"::text`);
    const found = await query(`select json_build_array(${values})::text as row from setoff.${view}`);
    rows[view] = found.map(({ row }) => row).sort();
  }
  return rows;
}

/** Exports, types included, and the fields of what the functions give for the story's files in `folder`. */
export async function libraryOf(root, folder) {
  const library = await import(urlIn(root, "dist/index.js").href);
  const declared = readFileSync(join(root, "dist/index.d.ts"), "utf8").matchAll(/(\w+)\s*(?=,|})/g);
  const read = await library.readDocuments(["march.csv", "clashes.csv"].map((name) => join(folder, name)));
  const proposals = await library.solve(read.invoices, { inclusion: 0.8, threads: 1 });
  return distinct([
    ...[...declared].map(([, name]) => `${name} is declared`),
    ...Object.entries(library).map(([name, value]) => `${name} is a ${typeof value}`),
    ...fieldsOf(read, "readDocuments: $"),
    // A certificate is opaque, and carries its own format number.
    ...fieldsOf(proposals, "solve: $").filter((statement) => !statement.includes(".certificate.")),
    ...fieldsOf(library.verify(read.invoices, proposals[0]), "verify: $"),
  ]);
}

/** What a scheduler on the stores in `env` serves. */
export async function routesOf(root, env) {
  const args = [
    join(root, "dist/cli/main.js"),
    "schedule",
    "--inclusion",
    "0.5",
    "--time-zone",
    "UTC",
    "--http-port",
    "0",
  ];
  const child = spawn(process.execPath, args, { cwd: env.SETOFF_HOME, env: cleanEnvironment(env) });
  const closed = once(child, "close");
  try {
    for await (const line of createInterface({ input: child.stderr })) {
      const { url } = JSON.parse(line);
      if (url) return await describeRoutes(url);
    }
    throw new Error("the scheduler ended before it served anything");
  } finally {
    child.stderr.resume();
    child.kill();
    await closed;
  }
}

async function describeRoutes(url) {
  const [health, metrics] = [await fetch(`${url}/healthz`), await fetch(`${url}/metrics`)];
  const answer = (path, { status, headers }) => `${path}: ${status}, ${headers.get("content-type").split(";")[0]}`;
  return distinct([
    answer("/healthz", health),
    answer("/metrics", metrics),
    ...fieldsOf(await health.json(), "/healthz: $"),
    ...(await metrics.text()).match(/^# TYPE .*|^\w+{.*}/gm).map((line) => `/metrics: ${line}`),
  ]);
}
