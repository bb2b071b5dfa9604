// Files on their way to a server and back.
import { createReadStream, createWriteStream, mkdtempSync, openAsBlob, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { type Entry, type Options, open, type ZipFile } from "yauzl";
import { messageOf } from "../../domain/errors.js";
import { streamOf } from "../../feeds/containers/content.js";
import { type LocalFile, localFiles } from "../../feeds/containers/files.js";
import { isMachineFault, MachineFault } from "../../feeds/machine-fault.js";
import type { MadeFile, Operation, Upload, Uploads } from "../../operations/operation.js";
import { FILE_DETAILS_PART } from "../../operations/wire.js";

/** A larger file is handed on as a stream. */
const IN_MEMORY_BYTES_MAX = 2 ** 28;

let scratch: string | undefined;
let scratchCount = 0;

/** It lasts until the command ends, since files are written after their operation has returned. */
function scratchPath(): string {
  if (scratch === undefined) {
    const folder = mkdtempSync(join(tmpdir(), "setoff-remote-"));
    process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
    scratch = folder;
  }
  return join(scratch, String(scratchCount++));
}

/** Files are read from disk only as they are sent. A field that repeats takes folders, which are walked here. */
export async function formOf({ uploads: fields = {} }: Operation, input: object, uploads: Uploads): Promise<FormData> {
  const form = new FormData();
  for (const [field, value] of Object.entries(input))
    form.append(field, typeof value === "string" ? value : JSON.stringify(value));
  const details: Omit<Upload, "path">[] = [];
  for (const [field, files = []] of Object.entries(uploads)) {
    for (const { path } of files) {
      for await (const file of fields[field].repeats ? localFiles(path) : [oneFile(path)]) {
        const { blob, fault } = await blobOf(file, fields[field].repeats ?? false);
        form.append(field, blob, "file");
        details.push({ name: file.source, found: file.found, profile: file.profile, fault });
      }
    }
  }
  form.append(FILE_DETAILS_PART, JSON.stringify(details));
  return form;
}

function oneFile(path: string): LocalFile {
  if (path === "-")
    return {
      source: "stdin",
      found: false,
      stats: null,
      open: async () => (await localFiles(path).next()).value.open(),
    };
  return {
    source: path,
    found: false,
    stats: statSync(path),
    open: async () => (await localFiles(path).next()).value.open(),
  };
}

/** Where one bad file does not stop the rest, the server is told what is wrong with it. */
async function blobOf(file: LocalFile, mayFail: boolean): Promise<{ blob: Blob; fault?: string }> {
  try {
    const content = await file.open();
    try {
      const path = file.stats?.isFile() ? file.source : scratchPath();
      if (path !== file.source) await pipeline(streamOf(content), createWriteStream(path));
      return { blob: await openAsBlob(path) };
    } finally {
      content.release();
    }
  } catch (error) {
    if (isMachineFault(error)) throw new MachineFault(file.source, error);
    if (!mayFail) throw error;
    return { blob: new Blob([]), fault: messageOf(error) };
  }
}

async function kept(bytes: AsyncIterable<Uint8Array>): Promise<string> {
  const path = scratchPath();
  await pipeline(bytes, createWriteStream(path));
  return path;
}

function contentAt(path: string): MadeFile[1] {
  return statSync(path).size > IN_MEMORY_BYTES_MAX ? createReadStream(path) : readFileSync(path);
}

export async function fileIn({ headers, body }: Response): Promise<MadeFile> {
  const name = /filename\*=UTF-8''(\S+)/.exec(headers.get("content-disposition") ?? "")?.[1] ?? "download";
  return [decodeURIComponent(name).replace(/.*[\\/]/, ""), contentAt(await kept(body as AsyncIterable<Uint8Array>))];
}

/** yauzl refuses a name that is absolute or leads upward, so a server cannot have a file written just anywhere. */
export async function filesInArchive({ body }: Response): Promise<Iterable<MadeFile>> {
  const archive = await promisify<string, Options, ZipFile>(open)(await kept(body as AsyncIterable<Uint8Array>), {
    autoClose: false,
  });
  try {
    const entries: Entry[] = [];
    await new Promise((resolve, reject) =>
      archive
        .on("entry", (entry) => entries.push(entry))
        .on("end", resolve)
        .on("error", reject),
    );
    const paths: string[] = [];
    for (const entry of entries) paths.push(await kept(await promisify(archive.openReadStream.bind(archive))(entry)));
    function* files(): Generator<MadeFile> {
      for (const [index, { fileName }] of entries.entries()) yield [fileName, contentAt(paths[index])];
    }
    return files();
  } finally {
    archive.close();
  }
}
