import { readdirSync } from "node:fs";
import { sep } from "node:path";

export const ROOT = new URL("../../", import.meta.url);

/** Every page under docs/, as a path from the project's root. */
export const MANUAL_PAGES = readdirSync(new URL("docs", ROOT), { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name.replaceAll(sep, "/")}`);
