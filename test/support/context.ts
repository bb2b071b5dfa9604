import { withContext } from "../../src/app/context.js";
import { shellCaller } from "../../src/domain/access.js";
import { operationNamed } from "../../src/operations/catalogue.js";
import { invoke } from "../../src/operations/invoke.js";

/** Calls a use case in a context of its own. */
export function call(settings, useCase, ...args) {
  return withContext(settings, {}, (context) => useCase(context, ...args));
}

/** A context on a ledger that the test holds open. */
export function contextOn({ neo4j, home }, ledger, progress = () => {}) {
  return { ledger, graph: neo4j && { neo4j, home }, actor: "test", now: () => new Date(), progress, dryRun: false };
}

/** The output of the operation of that name, asked by the shell. */
export async function ask(context, name, input = {}) {
  const venue = { caller: shellCaller(context.actor), progress: () => {}, withLedger: (work) => work(context) };
  return invoke(await operationNamed(name), { input }, venue);
}

/** The items of a list's first page. */
export async function listed(context, name, input = {}) {
  return (await ask(context, `${name} list`, input)).items;
}
