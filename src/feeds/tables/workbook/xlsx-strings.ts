import { SetoffError } from "../../../domain/errors.js";
import { LINE_CHARACTERS_MAX, SHARED_CHARACTERS_MAX, SHARED_STRINGS_MAX } from "../limits.js";
import type { Parts } from "./parts.js";

/** Gathers the text of a string or value, which may come in differently formatted runs. */
export class TextGatherer {
  private gathered = "";
  private isInText = false;
  /** Inside a phonetic guide, which is not part of the text. */
  private isInGuide = false;

  open(name: string): void {
    if (name === "rPh") this.isInGuide = true;
    this.isInText = (name === "t" || name === "v") && !this.isInGuide;
  }

  close(name: string): void {
    if (name === "rPh") this.isInGuide = false;
    this.isInText = false;
  }

  add(text: string): void {
    if (this.isInText) this.gathered += text;
    if (this.gathered.length > LINE_CHARACTERS_MAX) {
      throw new SetoffError(`a cell is longer than ${LINE_CHARACTERS_MAX} characters`, { code: "limit_exceeded" });
    }
  }

  take(): string {
    const text = this.gathered;
    this.gathered = "";
    if (!text.includes("_x")) return text;
    return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  }
}

export async function readSharedStrings(parts: Parts, name: string): Promise<string[]> {
  const strings: string[] = [];
  const gatherer = new TextGatherer();
  let characters = 0;
  await parts.read(name, {
    open: (element) => gatherer.open(element),
    text: (text) => gatherer.add(text),
    close(element) {
      gatherer.close(element);
      if (element !== "si") return;
      // A copy, since a slice would keep the whole stretch of XML around it in memory.
      const text = Buffer.from(gatherer.take()).toString();
      characters += text.length;
      if (strings.push(text) <= SHARED_STRINGS_MAX && characters <= SHARED_CHARACTERS_MAX) return;
      throw new SetoffError(
        `it has more than ${SHARED_STRINGS_MAX} texts or ${SHARED_CHARACTERS_MAX} characters of text: save it as CSV`,
        { code: "limit_exceeded" },
      );
    },
  });
  return strings;
}
