import { readdirSync, readFileSync } from "node:fs";

/** The lists of one `.txt` file in this folder, by name. */
type Language = ReadonlyMap<string, readonly string[]>;

const UMLAUT = /([aou])e/g;
const FOLDER = new URL(".", import.meta.url);
const LANGUAGES: readonly Language[] = readdirSync(FOLDER)
  .filter((file) => file.endsWith(".txt"))
  .sort()
  .map((file) => parseLanguage(readFileSync(new URL(file, FOLDER), "utf8")));
const CONNECTIVES = new Set(phrases("connective"));

function parseLanguage(text: string): Language {
  const lines = text.replace(/\r?\n +/g, " ").split(/\r?\n/);
  const lists = lines.map((line) => /^([^#\s:]+): (.+)$/.exec(line)).filter((list) => list !== null);
  return new Map(lists.map(([, name, items]) => [name, items.split(/, +/)]));
}

/** The named lists of every language, as one. */
export function phrases(...names: readonly string[]): string[] {
  return names.flatMap((name) => LANGUAGES.flatMap((language) => language.get(name) ?? []));
}

export function listsStartingWith(prefix: string): string[] {
  return [...new Set(LANGUAGES.flatMap((language) => [...language.keys()].filter((name) => name.startsWith(prefix))))];
}

/** The phrases of the named lists, each with the country of its language, if it has one. */
export function phrasesByCountry(...names: readonly string[]): [string, string | null][] {
  return LANGUAGES.flatMap((language) => {
    const country = language.get("country")?.[0] ?? null;
    return names
      .flatMap((name) => language.get(name) ?? [])
      .map((phrase): [string, string | null] => [phrase, country]);
  });
}

/** A text without what does not count: case, accents, spaces and punctuation. */
export function textKey(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(UMLAUT, "$1")
    .replaceAll("ß", "ss")
    .replaceAll("#", "no")
    .replaceAll("%", "pct")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The key of each word. A capital inside a word starts another, as in `AmountDue`. */
export function wordKeys(text: string): string[] {
  const spaced = text
    .normalize("NFKC")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replace(/[#%]/g, " $& ");
  return spaced
    .split(/[^\p{L}\p{M}\p{N}#%]+/u)
    .map(textKey)
    .filter((key) => key !== "");
}

export function isConnective(key: string): boolean {
  return CONNECTIVES.has(key);
}

/** The keys that a phrase is looked up by: as it stands, and without "of", "di", "de" and their like. */
export function phraseKeys(text: string): string[] {
  // Most of the vocabulary is plain words, and it is indexed at every start.
  const isSimple = /^[a-z]+(?: [a-z]+)*$/.test(text);
  const words = isSimple ? text.replace(UMLAUT, "$1").split(" ") : wordKeys(text);
  const whole = isSimple ? words.join("") : textKey(text) || text.trim();
  const telling = words.filter((word, at) => !isConnective(word) || at === 0 || at === words.length - 1);
  return telling.length === words.length ? [whole] : [whole, telling.join("")];
}

/** What phrases mean. Of two meanings for one phrase, the first stands. */
export class Glossary<Meaning> {
  private index: Map<string, Meaning> | undefined;

  /** The entries are asked for at the first look-up, since a plain table needs few glossaries. */
  constructor(private readonly entries: () => Iterable<readonly [string, Meaning]>) {}

  /** From the names of lists, each with the meaning of its phrases. */
  static of<const Meaning>(lists: Readonly<Record<string, Meaning>>): Glossary<Meaning> {
    return new Glossary(() => Object.entries(lists).flatMap(([name, meaning]) => meaningAll(name, meaning)));
  }

  ofKey(key: string): Meaning | undefined {
    if (this.index === undefined) {
      const entries = [...this.entries()].reverse().map(([phrase, meaning]) => ({ keys: phraseKeys(phrase), meaning }));
      // A phrase as it stands outranks one that is shortened: `payment due date` loses `due`, which reads as `du`.
      this.index = new Map([1, 0].flatMap((at) => entries.map(({ keys, meaning }) => [keys[at] ?? keys[0], meaning])));
    }
    return this.index.get(key);
  }

  get(text: string): Meaning | undefined {
    const [whole, telling = whole] = phraseKeys(text);
    return this.ofKey(whole) ?? this.ofKey(telling);
  }
}

/** The phrases of a list, each with the same meaning. */
export function meaningAll<Meaning>(list: string, meaning: Meaning): [string, Meaning][] {
  return phrases(list).map((phrase) => [phrase, meaning]);
}
