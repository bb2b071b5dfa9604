// node test/released/make-certificates.js CHECKOUT: keeps proposals that a built checkout of a release solves.
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { invoicesOf, QUESTIONS } from "./certificate-questions.js";

const { solve } = await import(pathToFileURL(resolve(process.argv[2], "dist/index.js")));
const lines = [];
for (const { count, settings } of QUESTIONS) lines.push(JSON.stringify((await solve(invoicesOf(count), settings))[0]));
writeFileSync(new URL("./fixtures/certificates.jsonl", import.meta.url), `${lines.join("\n")}\n`);
