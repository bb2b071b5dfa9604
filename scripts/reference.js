// npm run reference: writes the manual's pages on commands, routes and errors from the built program.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { registerCommands } from "../dist/cli/register-commands.js";
import { PERMISSIONS } from "../dist/domain/access.js";
import { ERROR_CODES } from "../dist/domain/error-codes.js";
import { allOperations } from "../dist/operations/catalogue.js";
import { routeOf, takesDryRun } from "../dist/operations/operation.js";

const GENERATED = "<!-- Written by npm run reference. Change the source, not this page. -->";

const code = (text) => `\`${text}\``;
const table = (header, rows) =>
  [header, header.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");
const page = (...paragraphs) => `${[GENERATED, ...paragraphs].join("\n\n")}\n`;

/** The pages' texts, by their paths. */
export async function referencePages() {
  return {
    "docs/reference/commands.md": await commandsPage(),
    "docs/reference/routes.md": await routesPage(),
    "docs/reference/errors.md": errorsPage(),
  };
}

async function commandsPage() {
  const program = new Command("setoff");
  await registerCommands(program, new URL("../dist/cli/commands/", import.meta.url));
  const runnable = (command) => [...(command._actionHandler ? [command] : []), ...command.commands.flatMap(runnable)];
  const commands = runnable(program);
  const flagRow = ({ flags, description, envVar, argChoices, defaultValue }) => [
    code(flags),
    [
      description,
      argChoices && `(${argChoices.join(", ")})`,
      defaultValue !== undefined && `(default: ${defaultValue})`,
    ]
      .filter(Boolean)
      .join(" "),
    envVar ? code(envVar) : "",
  ];
  const flagTable = (options) => table(["flag", "meaning", "variable"], options.map(flagRow));
  // Many commands share a group of flags, which is listed once.
  const groups = new Map();
  for (const option of commands.flatMap(({ options }) => options).filter((option) => option.helpGroupHeading)) {
    const title = option.helpGroupHeading.replace(":", "");
    groups.set(title, (groups.get(title) ?? new Map()).set(option.long, option));
  }
  const sections = commands.flatMap((command) => {
    const words = (one) => (one ? [...words(one.parent), one.name()] : []);
    const argument = (one) => (one.required ? "<%>" : "[%]").replace("%", `${one.name()}${one.variadic ? "..." : ""}`);
    const own = command.options.filter((option) => !option.helpGroupHeading);
    const shared = [...groups].flatMap(([title, all]) => {
      const taken = command.options.filter(({ long, helpGroupHeading }) => helpGroupHeading && all.has(long));
      const which = taken.length < all.size ? ` (${taken.map(({ long }) => code(long)).join(", ")})` : "";
      return taken.length > 0
        ? `[${title}](#${title
            .toLowerCase()
            .replace(/[^\w ]/g, "")
            .replaceAll(" ", "-")})${which}`
        : [];
    });
    return [
      `### ${words(command).slice(1).join(" ")}`,
      `${code([...words(command), ...command.registeredArguments.map(argument)].join(" "))}: ${command.description()}.`,
      ...(command.registeredArguments.length > 0
        ? [command.registeredArguments.map((one) => `- ${code(one.name())}: ${one.description}`).join("\n")]
        : []),
      ...(own.length > 0 ? [flagTable(own)] : []),
      ...(shared.length > 0 ? [`Shared flags: ${shared.join("; ")}.`] : []),
    ];
  });
  return page(
    "# Commands",
    "Every command takes `--json`. [Settings](settings.md) has the exit codes, the JSON fields and the order in which flags and variables count.",
    "## Each command",
    ...sections,
    "## Shared flags",
    ...[...groups].flatMap(([title, options]) => [`### ${title}`, flagTable([...options.values()])]),
  );
}

async function routesPage() {
  const rows = (await allOperations())
    .map((operation) => ({ ...operation, ...routeOf(operation) }))
    .sort((one, other) => (`${one.path} ${one.method}` < `${other.path} ${other.method}` ? -1 : 1))
    .map((operation) => {
      const { route, name, summary, kind, permission, uploads = {} } = operation;
      const files = Object.keys(uploads).map(code).join(", ");
      const kindText = `${kind}${takesDryRun(operation) ? ", dry run" : ""}`;
      return [
        code(route),
        code(name),
        kindText,
        PERMISSIONS[permission].join(", "),
        `${summary}${files && ` Files: ${files}.`}`,
      ];
    });
  return page(
    "# Routes",
    "All are under `/api/v1`. [The API](api.md) says how to call them, and `GET /api/v1/openapi.json` has every field.",
    table(["route", "operation", "kind", "roles", "what it does"], rows),
  );
}

function errorsPage() {
  const rows = Object.entries(ERROR_CODES).map(([name, [status, meaning, facts]]) => [
    ...[code(name), String(status), meaning],
    facts?.split(" ").map(code).join(", ") ?? "",
  ]);
  return page(
    "# Errors",
    "A command that fails says why on standard error and [exits 1 or 2](settings.md#every-command). With `--json` it also\nprints the error on standard output, unless it has begun to print a result there. [The API](api.md) answers the same:",
    '```json\n{ "error": { "code": "unknown_proposal", "message": "there is no proposal 9", "proposal_id": 9 } }\n```',
    "Branch on `code`, which keeps its meaning in later releases; the message may change. The other fields are the error's\nfacts, each given where it applies. In [the library](library.md), a `SetoffError` has `code` and `facts`. Whatever makes\na command exit 2, as wrong usage, has the HTTP status 400 in place of the one below.",
    table(["code", "status", "meaning", "facts"], rows),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of Object.entries(await referencePages()))
    writeFileSync(new URL(`../${path}`, import.meta.url), text);
}
