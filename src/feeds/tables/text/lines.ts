import { SetoffError } from "../../../domain/errors.js";
import { LINE_CHARACTERS_MAX } from "../limits.js";
import { chunksOf, type TableSource } from "../source.js";
import { TableDecoder } from "./decode.js";

const LINE_BREAK = /\r\r\n|\r\n|\n|\r/;
/** Byte-order marks start the lines where files were joined; DOS ends a file with Ctrl-Z. */
const MARKS = new RegExp(`^\uFEFF+|${String.fromCharCode(0x1a)}$`, "gm");

/** The lines of a text source, whatever its encoding and line breaks. */
export class Lines {
  isEncodingGuessed = false;

  constructor(
    private readonly source: TableSource,
    private readonly encoding: string | undefined,
  ) {}

  async *read(): AsyncGenerator<string[]> {
    let decoder: TableDecoder | undefined;
    let rest = "";
    let count = 0;
    for await (const chunk of chunksOf(this.source)) {
      decoder ??= new TableDecoder(chunk, this.encoding);
      const text = rest + decoder.write(chunk);
      this.isEncodingGuessed ||= decoder.isGuessing;
      // A carriage return at the end may be the first half of a line break.
      const end = text.length - (text.endsWith("\r\r") ? 2 : Number(text.endsWith("\r")));
      const lines = splitLines(text.slice(0, end));
      if (lines[0].length > LINE_CHARACTERS_MAX) {
        throw new SetoffError(`line ${count + 1} is longer than ${LINE_CHARACTERS_MAX} characters`, {
          code: "limit_exceeded",
        });
      }
      rest = lines.pop() + text.slice(end);
      count += lines.length;
      yield lines;
    }
    rest += decoder?.end() ?? "";
    this.isEncodingGuessed ||= decoder?.isGuessing ?? false;
    yield splitLines(rest);
  }
}

export function splitLines(text: string): string[] {
  const clean = text.includes("\uFEFF") || text.includes("\x1a") ? text.replace(MARKS, "") : text;
  return clean.includes("\r") ? clean.split(LINE_BREAK) : clean.split("\n");
}
