import { describe, expect, it } from "vitest";
import { solve, verify } from "../../src/index.js";
import { FIRST_RELEASE, releasedFixture, SECOND_RELEASE } from "../support/released.js";
import * as first from "./1e47035/story.js";
import { invoicesOf } from "./certificate-invoices.js";
import * as second from "./f3c8fc7/story.js";

const SEARCHED_BOUND_OFFSET = 16;

describe.each([
  [FIRST_RELEASE, first.CERTIFICATES, 1],
  [SECOND_RELEASE, second.CERTIFICATES, 2],
])("a proposal that release %s solved", (release, questions, format) => {
  const kept = releasedFixture(release, "certificates.jsonl").toString().trim().split("\n");

  it.each(questions.map((question, index) => ({ ...question, index })))(
    "verifies with its bound by $proof",
    ({ proof, count, index }) => {
      const proposal = JSON.parse(kept[index]);
      expect(Buffer.from(proposal.certificate, "base64").readInt32LE(0)).toBe(format);
      const { bound, gap, ...counted } = verify(invoicesOf(count), proposal);
      expect(proposal).toMatchObject(counted);
      if (proof === "branch and cut") expect(gap).toBeGreaterThan(proposal.gap);
      else expect({ bound, gap }).toEqual({ bound: proposal.bound, gap: proposal.gap });
    },
  );
});

describe("a poor selection whose searched bound was edited to match", () => {
  async function forged(count) {
    const [poor] = await solve(invoicesOf(count), { inclusion: 0.5, strategy: "adding" });
    const bytes = Buffer.from(poor.certificate, "base64");
    bytes.writeDoubleLE(Math.round(100 * Number(poor.financing)), SEARCHED_BOUND_OFFSET);
    return { poor, edited: { ...poor, certificate: bytes.toString("base64"), bound: poor.financing, gap: 0 } };
  }

  it("is rejected where every selection can be tried", async () => {
    const { edited } = await forged(12);
    expect(() => verify(invoicesOf(12), edited)).toThrow(expect.objectContaining({ code: "verification_failed" }));
  });

  it("gets the certified bound and gap elsewhere", async () => {
    const { poor, edited } = await forged(30);
    expect(poor.gap).toBeGreaterThan(0);
    expect(verify(invoicesOf(30), edited)).toMatchObject({ bound: poor.bound, gap: poor.gap });
  });
});
