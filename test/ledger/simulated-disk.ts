import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { basename, dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { scratchFolder } from "../support/cli.js";

/**
 * Watches this process's real syncs under `root`, for the running test. `afterPowerCut()` gives a new folder with only
 * what they have made safe: each file's bytes and each folder's names as of its last sync. Syncing a file also keeps
 * its name, as Postgres assumes. `failWith(code)` makes every later sync fail.
 */
export function simulatedDisk(root: string) {
  const { openSync, fsync, fsyncSync } = fs;
  const paths = new Map<number, string>();
  /** By `identityOf`, which survives a rename. */
  const [bytes, names] = [new Map<string, Buffer>(), new Map<string, Map<string, string>>()];
  let [failure, syncs] = [null, 0];

  function identityOf(path) {
    const status = fs.statSync(path, { bigint: true });
    return `${status.isDirectory() ? "folder" : "file"} ${status.ino} ${status.birthtimeNs}`;
  }
  function keep(descriptor) {
    const path = paths.get(descriptor);
    if (!path?.startsWith(root)) return;
    if (failure) throw failure;
    syncs++;
    const identity = identityOf(path);
    if (identity.startsWith("folder")) {
      names.set(identity, new Map(fs.readdirSync(path).map((name) => [name, identityOf(join(path, name))])));
    } else {
      bytes.set(identity, fs.readFileSync(path));
      names.get(identityOf(dirname(path)))?.set(basename(path), identity);
    }
  }
  function restore(identity, path) {
    if (identity.startsWith("file")) return fs.writeFileSync(path, bytes.get(identity) ?? "");
    fs.mkdirSync(path, { recursive: true, mode: 0o700 });
    for (const [name, child] of names.get(identity) ?? []) restore(child, join(path, name));
  }

  const spies = [
    vi.spyOn(fs, "openSync").mockImplementation((path, ...rest) => {
      const descriptor = openSync(path, ...rest);
      paths.set(descriptor, String(path));
      return descriptor;
    }),
    vi.spyOn(fs, "fsyncSync").mockImplementation((descriptor) => {
      keep(descriptor);
      fsyncSync(descriptor);
    }),
    vi.spyOn(fs, "fsync").mockImplementation((descriptor, done) => {
      keep(descriptor);
      fsync(descriptor, done);
    }),
  ];
  syncBuiltinESMExports();
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
    syncBuiltinESMExports();
  });

  return {
    syncs: () => syncs,
    failWith(code: string | null) {
      failure = code && Object.assign(new Error(`${code}: fsync`), { code });
    },
    afterPowerCut() {
      const folder = scratchFolder();
      restore(identityOf(root), folder);
      return folder;
    },
  };
}
