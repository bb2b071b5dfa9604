import { posix } from "node:path";
import { SaxesParser } from "saxes";
import { SetoffError } from "../../../domain/errors.js";
import { type Content, streamOf } from "../../containers/content.js";
import type { InputFile } from "../../containers/input-file.js";
import { UnpackingBudget } from "../../containers/unpacking-budget.js";
import { zipMembers } from "../../containers/zip.js";
import { XML_DEPTH_MAX, XML_RUN_CHARACTERS_MAX } from "../../limits.js";
import { WORKBOOK_PARTS_MAX } from "../limits.js";
import { TableDecoder } from "../text/decode.js";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their namespace prefix, which differs between the programs that write workbooks. */
export interface Listener {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

export interface Relation {
  /** The last word of its type, such as `worksheet`. */
  readonly type: string;
  readonly target: string;
}

/** The XML files inside a workbook, under the same limits and checksums as any other zip. */
export class Parts {
  private constructor(private readonly entries: ReadonlyMap<string, InputFile>) {}

  static async of(archive: Content): Promise<Parts> {
    const entries = new Map<string, InputFile>();
    for await (const entry of zipMembers(archive, "", new UnpackingBudget(archive.size))) {
      entries.set(entry.source.replace(/^!\/+/, "").toLowerCase(), entry);
      if (entries.size > WORKBOOK_PARTS_MAX)
        throw new SetoffError(`it has more than ${WORKBOOK_PARTS_MAX} parts`, { code: "limit_exceeded" });
    }
    return new Parts(entries);
  }

  has(name: string): boolean {
    return this.entries.has(name.toLowerCase());
  }

  /** A part's text, in stretches. */
  async *text(name: string): AsyncGenerator<string> {
    const content = await this.entries.get(name.toLowerCase())?.open();
    if (content === undefined)
      throw new SetoffError(`the workbook is damaged: it has no ${name}`, { code: "unreadable_table" });
    try {
      const decoder = new TableDecoder(content.slice(0, 4), "utf-8");
      for await (const chunk of streamOf(content)) yield decoder.write(chunk);
    } finally {
      content.release();
    }
  }

  /** Parses a part, pausing after each stretch of it so that the caller can take what the listener has gathered. */
  async *stream(name: string, listener: Listener): AsyncGenerator<void> {
    const parser = new BoundedParser(name, listener);
    for await (const text of this.text(name)) yield parser.write(text);
    yield parser.close();
  }

  async read(name: string, listener: Listener): Promise<void> {
    for await (const _ of this.stream(name, listener));
  }

  /** What a part points to, by id. The empty name stands for the package itself. */
  async relations(name: string): Promise<Map<string, Relation>> {
    const folder = posix.dirname(name);
    const relations = new Map<string, Relation>();
    await this.read(posix.join(folder, "_rels", `${posix.basename(name)}.rels`), {
      open(element, { Id = "", Type = "", Target = "" }) {
        if (element !== "Relationship" || relations.size > WORKBOOK_PARTS_MAX) return;
        const target = Target.startsWith("/") ? Target.slice(1) : posix.join(folder, Target);
        relations.set(Id, { type: posix.basename(Type), target });
      },
    });
    return relations;
  }
}

class BoundedParser {
  private readonly parser = new SaxesParser({ position: false, xmlns: false } as const);
  private depth = 0;
  private runCharacters = 0;

  constructor(name: string, listener: Listener) {
    this.parser.on("opentag", (tag) => {
      this.runCharacters = 0;
      if (++this.depth > XML_DEPTH_MAX)
        throw new SetoffError(`${name} is nested more than ${XML_DEPTH_MAX} deep`, { code: "limit_exceeded" });
      listener.open(localName(tag.name), tag.attributes);
    });
    this.parser.on("closetag", (tag) => {
      this.depth--;
      listener.close?.(localName(tag.name));
    });
    this.parser.on("text", (text) => listener.text?.(text));
    this.parser.on("cdata", (text) => listener.text?.(text));
    this.parser.on("doctype", () => {
      throw new SetoffError(`${name} has a DTD, which setoff never reads`, { code: "unreadable_table" });
    });
    this.parser.on("error", ({ message }) => {
      throw new SetoffError(`the workbook is damaged: ${name}: ${message.slice(0, 200)}`, { code: "unreadable_table" });
    });
  }

  write(text: string): void {
    this.runCharacters += text.length;
    this.parser.write(text);
    if (this.runCharacters <= XML_RUN_CHARACTERS_MAX) return;
    throw new SetoffError(`the workbook has a text longer than ${XML_RUN_CHARACTERS_MAX} characters`, {
      code: "limit_exceeded",
    });
  }

  close(): void {
    this.parser.close();
  }
}

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}
