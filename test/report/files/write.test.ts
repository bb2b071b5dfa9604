import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { writeTogether } from "../../../src/report/files/write-together.js";
import { checkWritable, writeWhole } from "../../../src/report/files/write-whole.js";
import { scratchFolder } from "../../support/cli.js";

function* failingAfter(first) {
  yield first;
  throw new Error("broke half way");
}

function folderWithOldFile() {
  const folder = scratchFolder();
  writeFileSync(join(folder, "a.csv"), "old", { mode: 0o600 });
  return { folder, path: join(folder, "a.csv") };
}

describe("writing one file", () => {
  it("leaves the old file and no scraps when it fails half way", async () => {
    const { folder, path } = folderWithOldFile();
    await expect(writeWhole(path, failingAfter("new"))).rejects.toThrow("broke half way");
    expect([readdirSync(folder), readFileSync(path, "utf8")]).toEqual([["a.csv"], "old"]);
  });

  it("writes through a link, and keeps a private file private", async () => {
    const { folder, path } = folderWithOldFile();
    symlinkSync(path, join(folder, "link"));
    await writeWhole(join(folder, "link"), ["n", "ew"]);
    expect([readFileSync(path, "utf8"), statSync(path).mode & 0o777]).toEqual(["new", 0o600]);
  });

  it("says beforehand why a path will not do", async () => {
    const { folder, path } = folderWithOldFile();
    await expect(checkWritable(join(folder, "no", "b.csv"))).rejects.toThrow("its folder does not exist");
    await expect(checkWritable(folder)).rejects.toThrow("it is a folder");
    await expect(checkWritable(path, [`${folder}/./a.csv`])).rejects.toThrow("it is one of the inputs");
  });
});

describe("writing files together", () => {
  it("replaces its own entries, drops those with no file, and leaves the rest", () => {
    const { folder } = folderWithOldFile();
    mkdirSync(join(folder, "set"));
    for (const name of ["set/stale", "notes.txt"]) writeFileSync(join(folder, name), "");
    writeTogether(folder, ["a.csv", "set"], [["set/fresh", "new"]]);
    expect(readdirSync(folder, { recursive: true }).sort()).toEqual(["notes.txt", "set", join("set", "fresh")]);
  });

  it("changes nothing when one of the files fails", () => {
    const { folder, path } = folderWithOldFile();
    expect(() => writeTogether(folder, ["a.csv"], failingAfter(["a.csv", "new"]))).toThrow("broke half way");
    expect([readdirSync(folder), readFileSync(path, "utf8")]).toEqual([["a.csv"], "old"]);
  });
});
