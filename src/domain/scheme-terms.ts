import { UsageError } from "./errors.js";

interface TermRule {
  /** What holds until somebody sets it. */
  readonly standard: string;
  /** Finishes the sentence "It is ...". */
  readonly expected: string;
  /** The value as it is stored, or null if the text is none. */
  read(text: string): string | null;
}

/** The terms that `scheme set` keeps. */
export const SCHEME_TERMS = {
  "four-eyes": {
    standard: "off",
    expected: "on or off",
    read: (text) => /^(on|off)$/.exec(text.toLowerCase())?.[0] ?? null,
  },
} as const satisfies Record<string, TermRule>;

export type TermName = keyof typeof SCHEME_TERMS;
export type SchemeTerms = Readonly<Record<TermName, string>>;

export function parseTerm(name: string, text: string): [TermName, string] {
  if (!Object.hasOwn(SCHEME_TERMS, name)) {
    throw new UsageError(
      `there is no term ${JSON.stringify(name)}: the terms are ${Object.keys(SCHEME_TERMS).join(", ")}`,
    );
  }
  const { read, expected } = SCHEME_TERMS[name as TermName];
  const value = read(text.trim());
  if (value === null) throw new UsageError(`${name} is ${expected}, not ${JSON.stringify(text)}`);
  return [name as TermName, value];
}
