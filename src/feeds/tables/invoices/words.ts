import type { Side } from "../../../domain/document.js";
import { optionName } from "../../../domain/option-name.js";
import type { InvoiceTableOptions, WordMeaning } from "../../../domain/table-options.js";
import type { Mark } from "../columns.js";
import { NO_VALUE } from "../field-reader.js";
import { type GridRow, quoted, textOf } from "../grid.js";
import { columnName } from "../header.js";
import { MARKS } from "../values/amount.js";
import { Glossary, isConnective, wordKeys } from "../vocabulary/vocabulary.js";
import type { InvoiceLayout, WordField } from "./fields.js";
import type { SystemHabits } from "./known-systems.js";

const TYPES = Glossary.of({
  "word.credit": "credit",
  "word.invoice": "invoice",
  "word.payment": "payment",
  "word.no-debt": "no-debt",
  "word.held": "held",
});
const CODES = Glossary.of({ "code.invoice": "invoice", "code.credit": "credit", "code.payment": "payment" });
const STATUSES = Glossary.of({
  "word.partial": "partial",
  "word.paid": "paid",
  "word.void": "void",
  "word.held": "held",
  "word.open": "open",
});
const SIDES = Glossary.of({ "word.receivable": "seller", "word.payable": "buyer" });
const SIDES_OF_TYPES = Glossary.of({ "type.receivable": "seller", "type.payable": "buyer" });
export const ANSWERS = Glossary.of({ "word.yes": true, "word.no": false });
const FLAGS: Partial<Record<WordField, { yes?: WordMeaning; no?: WordMeaning }>> = {
  is_paid: { yes: "paid" },
  is_open: { no: "paid" },
  is_void: { yes: "void" },
  is_disputed: { yes: "held" },
  is_credit: { yes: "credit" },
};
const USUAL_MEANINGS: Partial<Record<WordField, string>> = {
  type: "invoice, credit, payment or no-debt",
  mark: "invoice or credit",
  side: "receivable or payable",
};
const WORD_CHARACTERS_MAX = 100;
const REMEMBERED_WORDS_MAX = 10_000;

/** What one cell says. */
export interface Word {
  readonly meaning?: WordMeaning;
  readonly side?: Side;
  readonly mark?: Mark;
}

/** What the words of a row say, taken together. */
export interface RowWords {
  type?: "invoice" | "credit" | "payment" | "no-debt";
  /** From a side column. */
  side?: Side;
  /** From a type such as `Sales invoice`. */
  impliedSide?: Side;
  mark?: Mark;
  /** Each of these is the cell that says so, as in `Status "Paid"`. */
  typeCell?: string;
  paid?: string;
  void?: string;
  partial?: string;
  hold?: string;
  warning?: string;
}

export const NO_WORDS: Readonly<RowWords> = {};

export function typeWord(text: string): Word | undefined {
  const exact = TYPES.get(text) ?? TYPES.get(/\btd\d\d/i.exec(text)?.[0] ?? "");
  const words = wordKeys(text);
  const side = SIDES_OF_TYPES.get(text) ?? SIDES.get(text) ?? words.map((word) => SIDES.ofKey(word)).find(Boolean);
  const rest = words.filter((word) => !SIDES.ofKey(word) && !isConnective(word)).join("");
  const meaning = exact ?? TYPES.ofKey(rest);
  return meaning !== undefined || SIDES.get(text) !== undefined ? { meaning, side } : undefined;
}

export function statusWord(text: string): Word | undefined {
  const overdue = STATUSES.get(text.replace(/(?: by| da| seit| depuis)? \(?\d+ \p{L}+\)?$/u, ""));
  const meaning = STATUSES.get(text) ?? (overdue === "open" ? overdue : undefined);
  return meaning && { meaning };
}

/** Whether a text, as it stands or in the singular, says that something is not simply owed. */
export function alarms(text: string): "type" | "status" | null {
  if (text.length > WORD_CHARACTERS_MAX) return null;
  const forms = [text, text.replace(/s\b/gi, ""), text.replace(/en$/i, ""), text.replace(/^note\b/i, "nota")];
  if (forms.some((form) => typeWord(form)?.meaning === "credit")) return "type";
  return forms.some((form) => /^(?:paid|void|partial)$/.test(statusWord(form)?.meaning ?? "")) ? "status" : null;
}

export function markOf(text: string): Mark | undefined {
  if (/^[-+]?1$|^-$/.test(text)) return text[0] === "-" ? "credit" : "debit";
  return MARKS.get(text);
}

export function typeOrCode(text: string): WordMeaning | undefined {
  return typeWord(text)?.meaning ?? CODES.get(text);
}

export function sideWord(text: string): Word | undefined {
  const side = SIDES.get(text);
  return side && { side };
}

/** Reads the type, status, side and mark columns of rows. */
export class WordReader {
  private readonly declared: Glossary<WordMeaning>;
  private readonly remembered = new Map<string, Word | null>();

  constructor(options: InvoiceTableOptions) {
    this.declared = new Glossary(() => Object.entries(options.words ?? {}));
  }

  read({ cells }: GridRow, { wordColumns, headers, isPlain, byField, habits }: InvoiceLayout): RowWords {
    const words: RowWords = {};
    for (const { field, index, list } of wordColumns) {
      const stored = cells[index];
      if (typeof stored === "object" && stored.kind === "fault")
        words.hold ??= `${columnName(headers, index)} ${stored.fault}`;
      const text = textOf(stored);
      // A column of amounts that serves as the mark.
      if (field === "mark" && list === "credit") words.mark = /[1-9]/.test(text) ? "credit" : "debit";
      if (text === "" || (field === "mark" && list === "credit")) continue;
      const cell = (): string => `${columnName(headers, index)} ${quoted(text)}`;
      if (field === "paid_on" || field === "payment_date") {
        if (NO_VALUE.test(text) || /^0+$/.test(text)) continue;
        if (field === "paid_on") words.paid = cell();
        else
          words[isPlain ? "warning" : "hold"] ??=
            `${cell()} may mean that it is paid or cancelled; if not, use ${optionName("ignore_columns")}`;
        continue;
      }
      const word =
        this.ofColumn(field as WordField, headers[index], text, habits) ??
        this.wordOf(field as WordField, text, isPlain);
      if (word === null) {
        // With both parties named, the side changes no money.
        if (field === "side" && byField.debtor && byField.creditor) continue;
        // A number means something else in each column.
        const name = /^\d+$/.test(text) ? `${columnName(headers, index)}:${text}` : text;
        const meanings = USUAL_MEANINGS[field as WordField] ?? "open, partial, paid or void";
        const advice = `say whether it means ${meanings}, with ${optionName("words")} ${quoted(`${name}=MEANING`)}`;
        words[isPlain ? "warning" : "hold"] ??= `${cell()} is not a known word: ${advice}`;
        continue;
      }
      words.mark ??= word.mark;
      words[field === "side" ? "side" : "impliedSide"] ??= word.side;
      if (word.meaning !== undefined) note(words, word.meaning, cell);
    }
    return words;
  }

  wordOf(field: WordField, text: string, isPlain: boolean): Word | null {
    const key = `${field} ${isPlain} ${text}`;
    let word = this.remembered.get(key);
    if (word === undefined) {
      if (text.length > WORD_CHARACTERS_MAX) return null;
      if (this.remembered.size >= REMEMBERED_WORDS_MAX) this.remembered.clear();
      word = this.declaredWord(field, text) ?? knownWord(field, text, isPlain) ?? null;
      this.remembered.set(key, word);
    }
    return word;
  }

  /** What a number means in one column, by a word declared as `Status:3` or by the system's own codes. */
  private ofColumn(field: WordField, header: string, text: string, { codes }: SystemHabits): Word | undefined {
    if (!/^\d+$/.test(text)) return undefined;
    const meaning = codes?.[field]?.[Number(text)];
    return this.declaredWord(field, `${header}:${text}`) ?? (meaning && { meaning });
  }

  private declaredWord(field: WordField, text: string): Word | undefined {
    const meaning = this.declared.get(text);
    if (meaning === "receivable" || meaning === "payable") return { side: meaning === "payable" ? "buyer" : "seller" };
    return meaning && (field === "side" ? undefined : { meaning });
  }
}

function knownWord(field: WordField, text: string, isPlain: boolean): Word | undefined {
  if (field === "side") return sideWord(text);
  const mark = field === "mark" ? markOf(text) : undefined;
  if (field === "mark") return mark && { mark };
  const flag = FLAGS[field];
  const answer = flag && ANSWERS.get(text);
  if (answer !== undefined) return { meaning: answer ? flag?.yes : flag?.no };
  if (field !== "type") return statusWord(text) ?? (field === "status" ? typeWord(text) : undefined);
  const code = isPlain ? undefined : CODES.get(text);
  return typeWord(text) ?? (code && { meaning: code, side: SIDES_OF_TYPES.get(text) }) ?? statusWord(text);
}

function note(words: RowWords, meaning: WordMeaning, cell: () => string): void {
  if (meaning === "paid" || meaning === "void" || meaning === "partial") words[meaning] = cell();
  else if (meaning === "held")
    words.hold ??= `${cell()} leaves it unclear what is owed; ${optionName("words")} can say`;
  else if (meaning === "invoice") words.type ??= meaning;
  else if (meaning === "credit" || meaning === "payment" || meaning === "no-debt") {
    if (words.type === "no-debt" || words.type === "payment") return;
    words.type = meaning;
    words.typeCell = cell();
  }
}
