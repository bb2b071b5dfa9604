// Files on their way to a server and back.

import {
  accessSync,
  constants,
  createReadStream,
  createWriteStream,
  mkdtempSync,
  openAsBlob,
  readFileSync,
  rmSync,
  statSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { type Entry, type Options, open, type ZipFile } from "yauzl";
import { isSystemError, messageOf } from "../../domain/errors.js";
import type { Content } from "../../feeds/containers/content.js";
import { streamOf } from "../../feeds/containers/content.js";
import { localFiles } from "../../feeds/containers/files.js";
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

/** Files are read from disk only as they are sent. Folders are walked here. */
export async function formOf({ uploads: fields = {} }: Operation, input: object, uploads: Uploads): Promise<FormData> {
  const form = new FormData();
  for (const [field, value] of Object.entries(input))
    form.append(field, typeof value === "string" ? value : JSON.stringify(value));
  const details: Omit<Upload, "path">[] = [];
  for (const [field, files = []] of Object.entries(uploads)) {
    for (const { path } of files) {
      for await (const { blob, ...detail } of fields[field].takesFolders ? filesUnder(path) : [await fileAt(path)]) {
        form.append(field, blob, "file");
        details.push(detail);
      }
    }
  }
  form.append(FILE_DETAILS_PART, JSON.stringify(details));
  return form;
}

type OutgoingFile = Omit<Upload, "path"> & { readonly blob: Blob };

async function fileAt(path: string): Promise<OutgoingFile> {
  try {
    if (path === "-") return { name: "stdin", blob: await openAsBlob(await kept(process.stdin)) };
    accessSync(path, constants.R_OK);
    return { name: path, blob: await openAsBlob(statSync(path).isFile() ? path : await kept(createReadStream(path))) };
  } catch (error) {
    throw isSystemError(error) ? new MachineFault(path, error) : error;
  }
}

/** The server is told what is wrong with a file that cannot be read, and rejects it as it would have been here. */
async function* filesUnder(path: string): AsyncGenerator<OutgoingFile> {
  for await (const { source: name, found, profile, stats, open } of localFiles(path)) {
    let content: Content | undefined;
    let sent: Pick<OutgoingFile, "blob" | "fault">;
    try {
      content = await open();
      sent = { blob: await openAsBlob(stats?.isFile() ? name : await kept(streamOf(content))) };
    } catch (error) {
      if (isMachineFault(error)) throw new MachineFault(name, error);
      sent = { blob: new Blob([]), fault: messageOf(error) };
    } finally {
      content?.release();
    }
    yield { name, found, profile, ...sent };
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
