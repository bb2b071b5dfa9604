import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildImage } from "../../scripts/image/build-image.js";
import { scratchFolder } from "../support/cli.js";

const DOCKERFILE = `FROM base AS build
WORKDIR /app
COPY . .
RUN cat scripts/one scripts/two \\
  > /app/both && ls -A > /app/seen

FROM base
# Only what was made.
COPY --from=build /app/both /app/seen /made/
ENV PLACE=/made
CMD ["serve"]
`;

function build(exceptions, dockerfile = DOCKERFILE) {
  const [checkout, scratch] = [scratchFolder(), scratchFolder()];
  mkdirSync(join(checkout, "scripts"));
  const files = { ".env": "secret", "scripts/one": "1", "scripts/two": "2", Dockerfile: dockerfile };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(checkout, name), text);
  writeFileSync(join(checkout, ".dockerignore"), ["*", ...exceptions].join("\n"));
  return { image: buildImage(checkout, scratch), scratch };
}

test("a build sees only what .dockerignore lets through, and leaves only its last stage", () => {
  const { image, scratch } = build(["!scripts"]);
  const made = (name) => readFileSync(join(image.processOptions().env.PLACE, name), "utf8");
  expect([made("both"), made("seen").split("\n"), image.command]).toEqual([
    "12",
    ["both", "scripts", "seen", ""],
    ["serve"],
  ]);
  expect(readdirSync(scratch)).toHaveLength(1);
});

test("a build fails for a file that is left out, and for an instruction that it cannot follow", () => {
  expect(() => build(["!scripts/one"])).toThrow(/scripts\/two/);
  expect(() => build(["!scripts"], `${DOCKERFILE}ADD scripts /\n`)).toThrow("cannot follow ADD");
});
