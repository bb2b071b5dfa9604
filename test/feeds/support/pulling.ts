import { configuredProviders } from "../../../src/feeds/pull/provider.js";

/** Pulls the one configured feed, keeping `cursor` as the ledger would. `seen` keeps what came before a failure. */
export async function pull(environment, cursor = new Map(), seen = []) {
  const [provider] = await configuredProviders(environment);
  const [notes, warnings] = [[], []];
  const context = {
    cursor: new Map(cursor),
    readOptions: {},
    progress: () => {},
    note: (text) => notes.push(text),
    warn: (text) => warnings.push(text),
  };
  for await (const page of provider.pull(context)) {
    for await (const batch of page.documents ?? []) seen.push(...batch);
    for (const [name, value] of page.cursor) {
      if (value === null) cursor.delete(name);
      else cursor.set(name, value);
    }
  }
  return { documents: seen, numbers: seen.map(({ number }) => number), notes, warnings };
}
