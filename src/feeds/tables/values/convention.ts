import { optionName } from "../../../domain/option-name.js";
import { Ambiguity, CellError } from "../grid.js";

/** The rival ways of writing one kind of value. */
export interface Notation<Style extends string, Value> {
  readonly styles: readonly Style[];
  readonly option: string;
  /** Finishes "is not ...". */
  readonly noun: string;
  read(text: string, style: Style, isDeclared: boolean): Value | null;
  show(value: Value): string;
  /** A quick test for common cells that read the same in every style. */
  readonly neutral: RegExp;
  /** The style that a cell suggests by custom, for a column that nothing else settles. */
  customary?(text: string): Style | null;
}

const REMEMBERED_MAX = 10_000;

/** The style of one column: that in which most of its cells can be read, unless an option declares it. */
export class Convention<Style extends string, Value> {
  private candidates: readonly Style[];
  private readonly votes = new Map<Style, number>();
  /** Once cells have contradicted each other, only those that can mean one thing are trusted. */
  private isMixed = false;
  private readableCells = 0;
  private readonly observed = new Set<string>();
  /** Cells that mean different things in the styles still possible. */
  private doubtful: string[] = [];

  constructor(
    private readonly notation: Notation<Style, Value>,
    private readonly declared: Style | undefined,
  ) {
    this.candidates = declared === undefined ? notation.styles : [declared];
  }

  get isSettled(): boolean {
    return this.candidates.length === 1;
  }

  get isInDoubt(): boolean {
    return !this.isSettled && !this.isMixed && this.doubtful.length > 0;
  }

  /** Counts a cell as evidence, which takes effect at the next `conclude`. */
  observe(text: string): void {
    if (this.notation.neutral.test(text) || this.observed.has(text)) return;
    if (this.observed.size < REMEMBERED_MAX) this.observed.add(text);
    const readable = this.notation.styles.filter((style) => this.notation.read(text, style, false) !== null);
    for (const style of readable) this.votes.set(style, (this.votes.get(style) ?? 0) + 1);
    if (readable.length > 0) this.readableCells++;
    if (this.doubtful.length < REMEMBERED_MAX && this.meanings(text, readable).size > 1) this.doubtful.push(text);
  }

  conclude(): void {
    if (this.isSettled) return;
    const most = Math.max(0, ...this.votes.values());
    this.isMixed = most < this.readableCells;
    this.narrowTo(this.notation.styles.filter((style) => (this.votes.get(style) ?? 0) === most));
  }

  /** For a column that its own cells leave in doubt: one table is written in one locale. */
  borrowFrom(sibling: Convention<Style, Value>): void {
    if (this.isInDoubt && sibling.isSettled && !sibling.isMixed) this.narrowTo(sibling.candidates);
  }

  followCustom(): void {
    if (!this.isInDoubt) return;
    const [custom, ...others] = new Set(this.doubtful.map((text) => this.notation.customary?.(text) ?? null));
    if (custom !== null && others.length === 0) this.narrowTo([custom]);
  }

  /** The value in the likeliest style, for a cell that only serves as a check. */
  peek(text: string): Value | null {
    return this.notation.read(text, this.candidates[0], this.declared !== undefined);
  }

  read(text: string): Value {
    const value = this.peek(text);
    if (value === null) throw this.refusal(text);
    if ((this.isSettled && !this.isMixed) || this.notation.neutral.test(text)) return value;
    const meanings = this.meanings(text, this.isMixed ? this.notation.styles : this.candidates);
    if (meanings.size === 1) return value;
    const choices = [...meanings].map(([meaning, style]) => `${meaning} (${optionName(this.notation.option, style)})`);
    const cause = this.isMixed ? "the column is written in more than one way" : "nothing in the table tells which";
    throw new Ambiguity(`may be ${choices.join(" or ")}, and ${cause}`);
  }

  private narrowTo(styles: readonly Style[]): void {
    const remaining = this.candidates.filter((style) => styles.includes(style));
    if (remaining.length > 0) this.candidates = remaining;
    this.doubtful = this.doubtful.filter((text) => this.meanings(text, this.candidates).size > 1);
  }

  private refusal(text: string): CellError {
    const { option, noun, styles } = this.notation;
    const [other] = this.meanings(text, styles).values();
    if (other === undefined) return new CellError(`is not ${noun}`);
    if (this.declared !== undefined) return new CellError(`is not ${noun} under ${optionName(option, this.declared)}`);
    this.isMixed = true;
    return new CellError(`is written for ${optionName(option, other)}, unlike others in its column`);
  }

  /** Each distinct thing the text can mean, with the first style that reads it so. */
  private meanings(text: string, styles: readonly Style[]): Map<string, Style> {
    const meanings = new Map<string, Style>();
    for (const style of styles) {
      const value = this.notation.read(text, style, false);
      const meaning = value === null ? null : this.notation.show(value);
      if (meaning !== null && !meanings.has(meaning)) meanings.set(meaning, style);
    }
    return meanings;
  }
}
