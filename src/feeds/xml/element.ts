import { SetoffError } from "../../domain/errors.js";
import { FIELD_CHARACTERS_MAX } from "../limits.js";

/** An XML element, named without its namespace prefix. Paths are child names joined by `/`. */
export class XmlElement {
  readonly children: XmlElement[] = [];
  rawText = "";

  constructor(
    readonly name: string,
    private readonly attributes: Readonly<Record<string, string>>,
  ) {}

  all(path: string): XmlElement[] {
    let found: XmlElement[] = [this];
    for (const name of path.split("/")) {
      const next: XmlElement[] = [];
      for (const { children } of found) for (const child of children) if (child.name === name) next.push(child);
      found = next;
    }
    return found;
  }

  first(path: string): XmlElement | undefined {
    return this.all(path)[0];
  }

  /** Like `first`, for an element without which the document cannot be read. */
  required(path: string): XmlElement {
    const element = this.first(path);
    if (element === undefined) throw new SetoffError(`${this.name} has no ${path}`, { code: "invalid_document" });
    return element;
  }

  /** The text of this element, or of the first one at the path; null when missing or blank. */
  text(path?: string): string | null {
    const element = path === undefined ? this : this.first(path);
    return element === undefined ? null : fieldValue(element.rawText, element.name);
  }

  requiredText(path: string): string {
    const text = this.required(path).text();
    if (text === null) throw new SetoffError(`${path} is empty`, { code: "invalid_document" });
    return text;
  }

  attribute(name: string): string | null {
    return fieldValue(this.attributes[name] ?? "", name);
  }
}

function fieldValue(raw: string, name: string): string | null {
  const value = raw.replace(/\s+/g, " ").trim();
  if (value.length > FIELD_CHARACTERS_MAX) {
    throw new SetoffError(`${name} is longer than the limit of ${FIELD_CHARACTERS_MAX} characters`, {
      code: "limit_exceeded",
    });
  }
  // A copy, since a slice would keep the whole file's text in memory for as long as the value lives.
  return value === "" ? null : Buffer.from(value).toString();
}
