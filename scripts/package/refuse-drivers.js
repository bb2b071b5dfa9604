// Preloaded into a process, this makes it fail if it imports a database driver.
import { register } from "node:module";
import { isMainThread } from "node:worker_threads";

const DRIVER = /^(pg|kysely|neo4j-driver|@electric-sql\/pglite)($|[/-])|\/kysely\.js$/;

if (isMainThread) register(import.meta.url);

export function resolve(specifier, context, nextResolve) {
  if (DRIVER.test(specifier)) throw new Error(`${context.parentURL} loaded a database driver, ${specifier}`);
  return nextResolve(specifier, context);
}
