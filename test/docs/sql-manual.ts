import { readFileSync } from "node:fs";

export const MANUAL = readFileSync(new URL("../../docs/reference/sql.md", import.meta.url), "utf8");

/** The first block of SQL after a heading that starts so. */
export function queryUnder(heading: string) {
  const [, rest] = MANUAL.split(`\n${heading}`);
  return rest.match(/```sql\s(.*?)```/s)[1];
}
