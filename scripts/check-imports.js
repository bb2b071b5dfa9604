// node scripts/check-imports.js [FOLDER]: holds src/ to its one direction of imports. Exits 1 on any breach.
import { posix } from "node:path";
import { sourceFiles } from "./source-files.js";

const MIDDLE = ["feeds", "ledger", "graph", "solver", "report"];
const ENTRY = "the library entry";
/** Entry points own paths, so they may read and write files. They reach the stores and the solver only from above. */
const BELOW_ENTRY_POINTS = ["app", "engine", "feeds", "report", "domain"];
/** What each layer may import beside itself. */
const ALLOWED = new Map([
  [ENTRY, ["library", "domain"]],
  ["cli", ["server", "scheduler", "operations", ...BELOW_ENTRY_POINTS]],
  ["server", ["scheduler", "operations", "ledger", ...BELOW_ENTRY_POINTS]],
  ["operations", ["ledger", ...BELOW_ENTRY_POINTS]],
  ["scheduler", BELOW_ENTRY_POINTS],
  ["library", BELOW_ENTRY_POINTS],
  ["app", ["engine", ...MIDDLE, "domain"]],
  ["engine", ["graph", "solver", "domain"]],
  ...MIDDLE.map((layer) => [layer, ["domain"]]),
  ["domain", []],
]);
const SPECIFIER =
  /(?:^(?:import|export)\b[^;"'=(]*?\bfrom\s*|^import\s*|^declare module\s*|\bimport\(\s*)["']([^"']+)["']/gm;

function layerOf(path) {
  return path.includes("/") ? path.split("/")[0] : ENTRY;
}

function breachOf(file, specifier) {
  const layer = layerOf(file);
  if (!specifier.startsWith(".")) return layer === "domain" ? `domain may not import ${specifier}` : null;
  const target = layerOf(posix.join(posix.dirname(file), specifier));
  return target === layer || ALLOWED.get(layer).includes(target) ? null : `${layer} may not import ${target}`;
}

function breachesIn(file, source) {
  if (!ALLOWED.has(layerOf(file))) return [`${file}: ${layerOf(file)} is not a known layer`];
  return [...source.matchAll(SPECIFIER)].flatMap((match) => {
    const breach = breachOf(file, match[1]);
    return breach ? [`${file}:${source.slice(0, match.index).split("\n").length}: ${breach}`] : [];
  });
}

/** A subject is a folder or a file directly under app/. Gives one circle among them, if there is any. */
function circleInApp(files) {
  const subjectOf = (path) => /^app\/([\w-]+)/.exec(path)?.[1];
  const imports = new Map();
  for (const { path, source } of files.filter(({ path }) => subjectOf(path))) {
    const targets = [...source.matchAll(SPECIFIER)]
      .filter(([, specifier]) => specifier.startsWith("."))
      .map(([, specifier]) => subjectOf(posix.join(posix.dirname(path), specifier)));
    const others = targets.filter((target) => target && target !== subjectOf(path));
    imports.set(subjectOf(path), new Set([...(imports.get(subjectOf(path)) ?? []), ...others]));
  }
  const from = (trail) =>
    [...(imports.get(trail.at(-1)) ?? [])].flatMap((next) =>
      trail.includes(next) ? [[...trail.slice(trail.indexOf(next)), next].join(" imports ")] : from([...trail, next]),
    );
  return [...imports.keys()]
    .flatMap((subject) => from([subject]))
    .slice(0, 1)
    .map((circle) => `app has a circle: ${circle}`);
}

const files = sourceFiles(process.argv[2]);
const breaches = [...files.flatMap(({ path, source }) => breachesIn(path, source)), ...circleInApp(files)];
for (const breach of breaches) console.error(breach);
if (breaches.length > 0) process.exitCode = 1;
else console.log(`Imports run one way in all ${files.length} files.`);
