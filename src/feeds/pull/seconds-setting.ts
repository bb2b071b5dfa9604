import { UsageError } from "../../domain/errors.js";

const MAX_SECONDS = 86_400;

export function secondsSetting(environment: NodeJS.ProcessEnv, name: string, fallback: number): number {
  const text = environment[name]?.trim();
  if (!text) return fallback;
  if (/^\d+(?:\.\d+)?$/.test(text) && Number(text) <= MAX_SECONDS) return Number(text);
  throw new UsageError(`${name} must be a number of seconds from 0 to ${MAX_SECONDS}`);
}
