import { createHash } from "node:crypto";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import type { z } from "zod";
import { isSystemError, messageOf, SetoffError } from "../../domain/errors.js";
import { knownMigrations } from "../migrate.js";
import {
  checksumLine,
  ENTRY,
  type Entry,
  FORMAT_VERSION,
  HEADING,
  type Heading,
  ROW_MARK,
  SIGNATURE,
} from "./export-format.js";

const CHUNK_CHARACTERS = 256_000;
const HEADING_CHARACTERS_MAX = 1_000_000;
const NOT_AN_EXPORT = "it is not a ledger that setoff exported";

/** Reads an export from start to end. Nothing that it gives may be trusted until `nextEntry` has given null. */
export class ExportReader {
  readonly #batches: AsyncIterator<string[]>;
  #lines: string[] = [];
  #position = 0;
  #failure: unknown = null;

  constructor(
    readonly source: string,
    bytes: AsyncIterable<Uint8Array>,
  ) {
    this.#batches = this.#checkedLines(bytes);
  }

  /** Call it first. It refuses what this release cannot import. */
  async readHeading(): Promise<Heading> {
    const line = (await this.#nextLine()) ?? "";
    const { version } = this.#parse(line, SIGNATURE, NOT_AN_EXPORT);
    if (version > FORMAT_VERSION) throw this.#tooNew(`its format is version ${version}`, { format_version: version });
    const heading = this.#parse(line, HEADING, "its first line is damaged");
    const known = knownMigrations();
    const migration = heading.migrations.find((name) => !known.includes(name));
    if (migration !== undefined) throw this.#tooNew(`its schema has ${migration}`, { migration });
    return heading;
  }

  async nextEntry(): Promise<Entry | null> {
    const line = await this.#nextLine();
    return line === null ? null : this.#parse(line, ENTRY, "it is damaged: a line is out of place");
  }

  /** That many rows, as chunks of COPY's text format. */
  async *rows(count: number, onProgress: (read: number) => void): AsyncIterable<string> {
    let chunk = "";
    for (let read = 1; read <= count; read++) {
      const line = this.#position < this.#lines.length ? this.#lines[this.#position++] : await this.#nextLine();
      if (!line?.startsWith(ROW_MARK)) throw this.invalid("it is damaged: a table lacks rows");
      chunk += `${line.slice(ROW_MARK.length)}\n`;
      if (chunk.length < CHUNK_CHARACTERS && read < count) continue;
      yield chunk;
      onProgress(read);
      chunk = "";
    }
  }

  /** Reads to the end, and throws if the file is damaged. */
  async skipRest(): Promise<void> {
    while ((await this.#nextLine()) !== null) this.#position = this.#lines.length;
  }

  invalid(cause: string): SetoffError {
    const { source } = this;
    return new SetoffError(`cannot import ${source}: ${cause}. Nothing was changed`, {
      code: "invalid_export",
      facts: { source },
    });
  }

  async #nextLine(): Promise<string | null> {
    if (this.#failure) throw this.#failure;
    while (this.#position === this.#lines.length) {
      const batch = await this.#batches.next().catch((error) => {
        this.#failure = error instanceof SetoffError ? error : this.invalid(readFailure(error));
        throw this.#failure;
      });
      if (batch.done) return null;
      [this.#lines, this.#position] = [batch.value, 0];
    }
    return this.#lines[this.#position++];
  }

  /** Every line but the last, which must be their checksum. */
  async *#checkedLines(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<string[]> {
    const hash = createHash("sha256");
    let [rest, last] = ["", undefined as string | undefined];
    // A failure of the source reaches this loop through the last stream.
    for await (const text of pipeline(bytes, createGunzip({ chunkSize: 1 << 16 }), () => {}).setEncoding("utf8")) {
      const lines: string[] = text.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      if (last === undefined && rest.length > HEADING_CHARACTERS_MAX) throw this.invalid(NOT_AN_EXPORT);
      if (last !== undefined) lines.unshift(last);
      last = lines.pop();
      if (lines.length === 0) continue;
      hash.update(`${lines.join("\n")}\n`);
      yield lines;
    }
    if (rest !== "" || last !== checksumLine(hash.digest("hex"))) {
      throw this.invalid("it is cut short or damaged: its checksum is missing or wrong");
    }
  }

  #parse<Value>(line: string, shape: z.ZodType<Value>, complaint: string): Value {
    try {
      return shape.parse(JSON.parse(line));
    } catch {
      throw this.invalid(complaint);
    }
  }

  #tooNew(sign: string, facts: object): SetoffError {
    return new SetoffError(`${this.source} was exported by a newer release (${sign}): upgrade setoff`, {
      code: "ledger_too_new",
      facts: { ...facts },
    });
  }
}

function readFailure(error: unknown): string {
  const message = messageOf(error);
  if (isSystemError(error)) return message;
  if (message === "incorrect header check") return NOT_AN_EXPORT;
  return message === "unexpected end of file" ? "it is cut short" : `it is damaged (${message})`;
}
