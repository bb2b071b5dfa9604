import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { messageOf, UsageError } from "../domain/errors.js";
import type { ReadOptions } from "../domain/read-options.js";
import { optionSchemas } from "./option-schemas.js";

/** A folder's profile applies to the files in it and in its subfolders. */
export const PROFILE_NAME = "setoff-profile.json";

/** A sender's read options, as JSON with the keys of `ReadOptions`. A total holds for one file, so it is none of them. */
export function readProfile(path: string): ReadOptions {
  const text = readFileSync(path, "utf8");
  const refuse = (reason: string): UsageError =>
    new UsageError(`the profile ${path} cannot be used: ${reason}`, { code: "invalid_profile", facts: { path } });
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\ufeff/, ""));
  } catch (error) {
    throw refuse(`it is not JSON (${messageOf(error)})`);
  }
  // Loaded only now, since every command that reads files imports this module.
  const { z }: typeof import("zod") = createRequire(import.meta.url)("zod");
  const schema = z.strictObject(optionSchemas(z, z.string().trim().min(1)).ofInvoices).omit({ expectTotal: true });
  const { data, error } = schema.partial().safeParse(json);
  if (error !== undefined) throw refuse([...error.issues[0].path, error.issues[0].message].join(": "));
  return data;
}

/** `over` wins where both give an option. Whose books a table is counts as one option. */
export function withOptions(base: ReadOptions, over: ReadOptions): ReadOptions {
  const given = Object.fromEntries(Object.entries(over).filter(([, value]) => value !== undefined));
  const { receivablesOf, payablesOf } = (over.receivablesOf ?? over.payablesOf) === undefined ? base : over;
  return {
    ...base,
    ...given,
    receivablesOf,
    payablesOf,
    ...(base.map && over.map && { map: { ...base.map, ...over.map } }),
    ...(base.words && over.words && { words: { ...base.words, ...over.words } }),
    ...(base.ignoreColumns && over.ignoreColumns && { ignoreColumns: [...base.ignoreColumns, ...over.ignoreColumns] }),
  };
}
