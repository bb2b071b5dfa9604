import { createReadStream, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { readdir, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { ZipFile } from "yazl";
import { SetoffError } from "../domain/errors.js";
import type { MadeFile } from "../operations/operation.js";

const KEPT_MILLISECONDS = 24 * 3_600_000;

/** What one request brought and made. Files are numbered, so that no name from outside is ever a path here. */
export class RequestFolder {
  readonly #path: string;
  readonly #saved: string[] = [];
  #uploads = 0;

  constructor(home: string, id: string) {
    this.#path = join(home, "requests", id);
  }

  /** Removes the folders that are more than a day old. */
  static async sweep(home: string): Promise<void> {
    for (const id of await readdir(join(home, "requests")).catch(() => [])) {
      const path = join(home, "requests", id);
      const changed = (await stat(path).catch(() => null))?.mtimeMs ?? Infinity;
      if (Date.now() - changed > KEPT_MILLISECONDS) await rm(path, { recursive: true, force: true });
    }
  }

  get savedCount(): number {
    return this.#saved.length;
  }

  nextUploadPath(): string {
    return join(this.#made("uploads"), String(this.#uploads++));
  }

  async save(files: Iterable<MadeFile>): Promise<void> {
    const folder = this.#made("files");
    for (const [name, content] of files) await writeFile(join(folder, String(this.#saved.push(name) - 1)), content);
    writeFileSync(join(folder, "names.json"), JSON.stringify(this.#saved));
  }

  /** One saved file, by default the first. */
  file(name?: string): MadeFile {
    const names = this.#names();
    const index = name === undefined ? 0 : names.indexOf(name);
    if (index < 0) throw new SetoffError(`the job made no file ${JSON.stringify(name)}`, { code: "unknown_file" });
    return [names[index], createReadStream(join(this.#path, "files", String(index)))];
  }

  /** All saved files as a zip archive, in the order in which they were made. */
  archive(): AsyncIterable<Uint8Array> {
    const zip = new ZipFile();
    const bytes = zip.outputStream as Readable;
    zip.on("error", (error) => bytes.destroy(error));
    for (const [index, name] of this.#names().entries()) {
      zip.addFile(join(this.#path, "files", String(index)), name, { compress: !name.endsWith(".gz") });
    }
    zip.end();
    return bytes;
  }

  /** Without `withFiles`, what it made stays. What cannot be removed now is left to the sweep. */
  async clear(withFiles: boolean): Promise<void> {
    await rm(withFiles ? this.#path : join(this.#path, "uploads"), { recursive: true, force: true }).catch(() => {});
  }

  #names(): string[] {
    const path = join(this.#path, "files", "names.json");
    const names = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : [];
    if (names.length > 0) return names;
    throw new SetoffError("the job has no files: it made none, has not ended, or ended over a day ago", {
      code: "unknown_file",
    });
  }

  #made(part: string): string {
    mkdirSync(join(this.#path, part), { recursive: true, mode: 0o700 });
    return join(this.#path, part);
  }
}
