import { once } from "node:events";
import { truncateSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { inspectFiles, readOne, readPaths, writeFiles } from "./support/reading.js";
import { fattura } from "./support/samples.js";
import { zip } from "./support/wrappers.js";

const MEBIBYTE = 2 ** 20;
const zeros = (mebibytes) => Buffer.alloc(mebibytes * MEBIBYTE);
// The heap is capped. Buffers lie outside it, so the process also reports its peak in all.
const PEAK_REPORT = "process.on('exit',()=>process.stderr.write(process.resourceUsage().maxRSS+'\\n'))";
const CAPPED = {
  NODE_OPTIONS: `--max-old-space-size=128 --import data:text/javascript,${encodeURIComponent(PEAK_REPORT)}`,
};

function pdfWithObjectStream(filters, packed) {
  const head = `%PDF-1.7\n1 0 obj\n<</Type/ObjStm/N 1/First 4/Filter[${filters}]/Length ${packed.length}>>\nstream\n`;
  return Buffer.concat([Buffer.from(head), packed, Buffer.from("\nendstream\nendobj\n%%EOF\n")]);
}

async function lyingZip() {
  const archive = await zip({ "a.xml": zeros(80) });
  archive.writeUInt32LE(1000, archive.lastIndexOf("PK\x01\x02") + 24);
  return archive;
}

async function nestedZips() {
  let content: string | Buffer = fattura();
  for (let depth = 0; depth < 12; depth++) content = await zip({ "inner.zip": content });
  return content;
}

describe("under a memory cap, a file is refused and the next one read when it is", { tags: "slow" }, () => {
  it.each([
    ["a gzip bomb", () => Buffer.concat(Array(1000).fill(gzipSync(zeros(10)))), "unpacks to more than 64 MiB"],
    ["a zip bomb", () => zip({ "a.xml": zeros(80) }), "unpacks to more than 64 MiB"],
    ["a zip that lies about its size", lyingZip, "damaged"],
    ["zips within zips", nestedZips, "limit of 8 archives"],
    ["XML too large", () => `<a>${" ".repeat(65 * MEBIBYTE)}</a>`, "limit of 64 MiB"],
    ["XML too deep", () => "<a>".repeat(1_000_000), "limit of 100 elements"],
    ["XML of countless elements", () => `<a>${"<b/>".repeat(5_000_000)}</a>`, "elements"],
    ["XML of countless attributes", () => `<a ${'b="" '.repeat(5_000_000)}/>`, "longer than the limit"],
    ["XML with an endless text", () => fattura({ number: "&amp;".repeat(5_000_000) }), "longer than the limit"],
    ["XML with a long field", () => fattura({ number: "7".repeat(1001) }), "Numero is longer than the limit"],
    [
      "a PDF stream bomb",
      () => pdfWithObjectStream("/FlateDecode/FlateDecode", deflateSync(deflateSync(zeros(200)))),
      "PDF unpacks to more",
    ],
    [
      "a PDF of countless objects",
      () => pdfWithObjectStream("/FlateDecode", deflateSync(`2 0 [${"[]".repeat(10_000_000)}]`)),
      "PDF needs more",
    ],
  ])("%s", async (_, build, reason) => {
    const { code, json, stderr } = await inspectFiles({ bad: await build(), good: fattura() }, CAPPED);
    expect(json()).toMatchObject([{ kind: "error", reason: expect.stringContaining(reason) }, { kind: "debt" }]);
    expect(code).toBe(3);
    expect(Math.max(...stderr.split("\n").map(Number)) / 1024).toBeLessThan(450);
  });
});

it("an archive of many bombs, each within its own limit, is stopped as a whole", async () => {
  const bomb = gzipSync(Buffer.concat([Buffer.from("<html>"), zeros(60)]));
  const archive = await zip(Object.fromEntries([1, 2, 3, 4, 5, 6].map((number) => [`${number}.html`, bomb])));
  const { json } = await inspectFiles({ archive }, CAPPED);
  expect(json().map(({ reason }) => reason.includes("its archive unpacks to more"))).toEqual([
    false,
    false,
    false,
    false,
    true,
    true,
  ]);
});

it("a file past the size limit is refused unread", async () => {
  const path = join(writeFiles({ "huge.csv": "" }), "huge.csv");
  truncateSync(path, 5000 * MEBIBYTE);
  expect((await readPaths([path]))[0].reason).toContain("limit of 4,096 MiB");
});

it("no DTD or external entity is resolved", async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(String(++requests))).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const address = `http://127.0.0.1:${server.address().port}/`;
  const secret = join(writeFiles({ secret: "not for invoices" }), "secret");
  for (const doctype of [
    `SYSTEM "${address}"`,
    `[<!ENTITY x SYSTEM "file://${secret}">]`,
    '[<!ENTITY y "7"><!ENTITY x "&y;&y;">]',
  ]) {
    const document = await readOne(fattura({ number: "&x;" }).replace("?>", `?><!DOCTYPE a ${doctype}>`));
    expect(document).toMatchObject({ kind: "error", number: null, reason: expect.stringContaining("DTD") });
  }
  expect(requests).toBe(0);
});
