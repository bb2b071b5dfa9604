// The file of `ledger export`, which docs/guides/administrator/operations.md describes.
import { createHash } from "node:crypto";
import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { z } from "zod";

export const FORMAT_NAME = "setoff-ledger";
export const FORMAT_VERSION = 1;
/** Begins each line that is a row. Every other line is a JSON object. */
export const ROW_MARK = "+";

/** What the first line has in any version of the format. */
export const SIGNATURE = z.object({ format: z.literal(FORMAT_NAME), version: z.int().positive() });

export const HEADING = SIGNATURE.extend({
  release: z.string(),
  ledger_id: z.string(),
  exported_at: z.string(),
  migrations: z.array(z.string()).min(1),
});
export type Heading = z.infer<typeof HEADING>;

/** A table's rows follow its entry. */
export const ENTRY = z.union([
  z.object({ table: z.string(), columns: z.array(z.string()), rows: z.int().nonnegative() }),
  z.object({ sequence: z.string(), last_value: z.string().regex(/^-?\d+$/), is_called: z.boolean() }),
]);
export type Entry = z.infer<typeof ENTRY>;

/** What a file holds. */
export interface Contents {
  readonly heading: Heading;
  /** By table. */
  readonly rows: Readonly<Record<string, number>>;
}

export function checksumLine(sha256: string): string {
  return JSON.stringify({ sha256 });
}

/** Closes whole lines with their checksum, and compresses them. */
export async function* sealed(lines: AsyncIterable<string>): AsyncIterable<Uint8Array> {
  async function* withChecksum(): AsyncIterable<string> {
    const hash = createHash("sha256");
    for await (const chunk of lines) {
      hash.update(chunk);
      yield chunk;
    }
    yield `${checksumLine(hash.digest("hex"))}\n`;
  }
  // A failure reaches whoever reads the result.
  yield* pipeline(Readable.from(withChecksum(), { objectMode: false }), createGzip({ level: 3 }), () => {});
}
