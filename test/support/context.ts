import { withContext } from "../../src/app/context.js";

/** Calls a use case in a context of its own. */
export function call(settings, useCase, ...args) {
  return withContext(settings, {}, (context) => useCase(context, ...args));
}

/** A context on a ledger that the test holds open. */
export function contextOn({ neo4j, home }, ledger, progress = () => {}) {
  return { ledger, graph: neo4j && { neo4j, home }, actor: "test", now: () => new Date(), progress, dryRun: false };
}
