import { SaxesParser, type SaxesTagPlain } from "saxes";
import { SetoffError } from "../../domain/errors.js";
import { XML_DEPTH_MAX, XML_ELEMENTS_MAX, XML_RUN_CHARACTERS_MAX } from "../limits.js";
import { decodeXml } from "./decode-xml.js";
import { XmlElement } from "./element.js";

const CHUNK_CHARACTERS = 2 ** 16;
const NO_ATTRIBUTES = Object.freeze({});
const BASE64_TEXT = /^[\w+/=\s&#;]*$/;
// Copying tools leave these after the root element: padding, or the end-of-file mark of DOS.
const TRAILING_PADDING = "\0\x1a";

/**
 * Parses XML into a tree, less the elements that `skippedIn` names for its text, which are only checked for being well formed.
 * A DTD is refused, and saxes has no means to fetch or expand one.
 */
export function parseXml(bytes: Buffer, skippedIn: (text: string) => ReadonlySet<string>): XmlElement {
  const text = withoutPadding(decodeXml(bytes));
  const tree = new TreeBuilder(skippedIn(text));
  for (let start = 0; start < text.length; start += CHUNK_CHARACTERS) {
    tree.write(text.slice(start, start + CHUNK_CHARACTERS));
  }
  return tree.finish();
}

function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && TRAILING_PADDING.includes(text[end - 1])) end--;
  return text.slice(0, end).trimStart();
}

class TreeBuilder {
  private readonly parser = new SaxesParser();
  private readonly open = [new XmlElement("", NO_ATTRIBUTES)];
  private skippedDepth = 0;
  private keptElements = 0;
  private runCharacters = 0;

  constructor(private readonly skipped: ReadonlySet<string>) {
    this.parser.on("opentag", (tag) => this.openElement(tag));
    this.parser.on("closetag", () => this.closeElement());
    this.parser.on("text", this.addText);
    this.parser.on("cdata", this.addText);
    this.parser.on("doctype", () => {
      throw new SetoffError("the XML has a DTD (<!DOCTYPE>), which e-invoices never need and setoff never reads", {
        code: "invalid_document",
      });
    });
    this.parser.on("error", ({ message }) => {
      const described = message.replace(/^(\d+):(\d+): /, "line $1, column $2: ").slice(0, 200);
      throw new SetoffError(`the XML is not well formed at ${described}`, { code: "invalid_document" });
    });
  }

  write(chunk: string): void {
    const before = this.runCharacters;
    this.runCharacters = before + chunk.length;
    this.parser.write(chunk);
    if (this.runCharacters === 0) return;
    if (this.skippedDepth > 0 && BASE64_TEXT.test(chunk)) this.runCharacters = before;
    if (this.runCharacters > XML_RUN_CHARACTERS_MAX) {
      const limit = XML_RUN_CHARACTERS_MAX.toLocaleString("en");
      throw new SetoffError(`an XML text or tag is longer than the limit of ${limit} characters`, {
        code: "limit_exceeded",
      });
    }
  }

  finish(): XmlElement {
    this.parser.close();
    return this.open[0].children[0];
  }

  private readonly addText = (text: string): void => {
    if (this.skippedDepth > 0) return;
    const element = this.open[this.open.length - 1];
    if (element.children.length === 0) element.rawText += text;
  };

  private openElement(tag: SaxesTagPlain): void {
    this.runCharacters = 0;
    if (this.open.length + this.skippedDepth > XML_DEPTH_MAX) {
      throw new SetoffError(`the XML is nested deeper than the limit of ${XML_DEPTH_MAX} elements`, {
        code: "limit_exceeded",
      });
    }
    const name = tag.name.slice(tag.name.indexOf(":") + 1);
    if (this.skippedDepth > 0 || (this.open.length > 1 && this.skipped.has(name))) {
      tag.attributes = NO_ATTRIBUTES;
      // With no listener saxes does not gather text, so what is skipped costs no memory.
      if (this.skippedDepth++ === 0) this.parser.off("text");
      return;
    }
    const attributeCount = Object.keys(tag.attributes).length;
    this.keptElements += 1 + attributeCount;
    if (this.keptElements > XML_ELEMENTS_MAX) {
      throw new SetoffError(`the XML has more than the limit of ${XML_ELEMENTS_MAX.toLocaleString("en")} elements`, {
        code: "limit_exceeded",
      });
    }
    const element = new XmlElement(name, attributeCount === 0 ? NO_ATTRIBUTES : tag.attributes);
    this.open[this.open.length - 1].children.push(element);
    this.open.push(element);
  }

  private closeElement(): void {
    this.runCharacters = 0;
    if (this.skippedDepth === 0) this.open.pop();
    else if (--this.skippedDepth === 0) this.parser.on("text", this.addText);
  }
}
