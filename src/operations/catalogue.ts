import { readdirSync } from "node:fs";
import { assert } from "../domain/errors.js";
import type { Operation } from "./operation.js";

const FOLDER = new URL("./definitions/", import.meta.url);

let loading: Promise<Operation[]> | undefined;

/** Every operation: each export of each file in definitions/. So none can be left out of the routes or their tests. */
export function allOperations(): Promise<Operation[]> {
  const files = (): string[] =>
    readdirSync(FOLDER)
      .filter((file) => file.endsWith(".js"))
      .sort();
  loading ??= Promise.all(files().map((file) => import(new URL(file, FOLDER).href))).then((modules) =>
    modules.flatMap((module) => Object.values<Operation>(module)),
  );
  return loading;
}

export async function operationNamed(name: string): Promise<Operation> {
  const found = (await allOperations()).find((operation) => operation.name === name);
  assert(found, `there is an operation ${name}`);
  return found;
}
