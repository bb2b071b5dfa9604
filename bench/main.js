// npm run bench [-- SUITE...]: runs the suites of bench/suites/ one at a time. Exits 1 when a target is missed.
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { Scorecard } from "./support/scorecard.js";

const folder = new URL("./suites/", import.meta.url);
const known = readdirSync(folder).map((file) => file.replace(/\.js$/, ""));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = wanted.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`Unknown suite ${unknown.join(", ")}. The suites are: ${known.join(", ")}.`);
  process.exit(2);
}

console.log(`${availableParallelism()} cores, ${cpus()[0].model}, Node ${process.version}`);
const scorecard = new Scorecard();
for (const name of wanted) {
  console.log(`\n## ${name}\n`);
  const suite = await import(new URL(`${name}.js`, folder));
  await suite.run(scorecard);
}
console.log(`\n${scorecard.summary()}`);
process.exitCode = scorecard.missed.length > 0 ? 1 : 0;
