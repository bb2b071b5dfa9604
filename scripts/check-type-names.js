// node scripts/check-type-names.js [FOLDER]: holds src/ to one meaning for each name of a type, interface or class.
// Exits 1 when a name is defined twice. `npm run check:imports` runs it.
import { sourceFiles } from "./source-files.js";

/** A definition starts its line, as the formatter writes it. `type Name,` in a list of imports is none. */
const DEFINITION =
  /^[ \t]*(?:(?:export|default|declare|abstract|const) )*(?:type(?= \w+\s*[=<])|interface|class|enum) ([A-Z]\w*)/gm;
/** Adds members to another module's interface, and defines nothing. */
const AUGMENTATION = /^declare module .*?^}/gms;

function definitionsIn({ path, source }) {
  const own = source.replace(AUGMENTATION, (block) => block.replace(/./g, ""));
  return Array.from(own.matchAll(DEFINITION), ({ 1: name, index }) => ({
    name,
    place: `${path}:${own.slice(0, index).split("\n").length}`,
  }));
}

const placesByName = new Map();
for (const { name, place } of sourceFiles(process.argv[2]).flatMap(definitionsIn)) {
  placesByName.set(name, [...(placesByName.get(name) ?? []), place]);
}
const repeated = [...placesByName].filter(([, places]) => places.length > 1);
for (const [name, places] of repeated) console.error(`${name} is defined more than once: ${places.join(", ")}`);
if (repeated.length > 0) process.exitCode = 1;
else console.log(`Each of ${placesByName.size} type names is defined once.`);
