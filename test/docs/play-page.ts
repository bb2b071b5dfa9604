// Runs the commands of a page of the manual, and checks the output that it shows.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { scratchFolder, setoff } from "../support/cli.js";
import { freshStores } from "../support/stores.js";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/**
 * Plays each `$ setoff ...` and `$ cat FILE` in the `console` blocks of `page`, on a fresh ledger and in a copy of
 * `folder`. Both paths are from the project's root. What follows a command is all that it prints, standard error
 * first. There `...` stands for any text within a line or, on a line of its own, for any number of lines. A command
 * must exit 0 unless it ends in a comment such as `# exits 3`. Gives the copy's path and the commands played.
 */
export async function playPage(page: string, folder: string, backEnd = "embedded") {
  const cwd = scratchFolder();
  cpSync(join(ROOT, folder), cwd, { recursive: true });
  const { env } = await freshStores(backEnd);
  const steps = stepsOf(readFileSync(join(ROOT, page), "utf8"));
  expect(steps, `${page} has commands`).not.toEqual([]);
  for (const { command, shown } of steps) {
    const { code, stdout, stderr } = await play(wordsOf(command), { env, cwd });
    const printed = (stderr + stdout).replace(/ +$/gm, "");
    if (!fits(printed, shown)) expect(printed, command).toBe(shown);
    expect(code, `the exit code of ${command}`).toBe(Number(command.match(/# exits (\d+)/)?.[1] ?? 0));
  }
  return { cwd, env, commands: steps.map(({ command }) => command) };
}

export function fits(printed: string, shown: string) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const pattern = (line) => (line.trim() === "..." ? "(?:.*\\n)*" : `${line.split("...").map(literal).join(".*")}\\n`);
  return new RegExp(`^${shown.split("\n").slice(0, -1).map(pattern).join("")}$`).test(printed);
}

function stepsOf(markdown) {
  return [...markdown.matchAll(/^```console\n(.*?)^```$/gms)]
    .flatMap(([, block]) =>
      block
        .replace(/ \\\n +/g, " ")
        .split(/^\$ /m)
        .slice(1),
    )
    .map((step) => {
      const [, command, shown] = step.match(/^(.*)\n([\s\S]*)$/);
      return { command, shown: shown.replace(/\n+$/, "\n").replace(/^\n$/, "") };
    });
}

function wordsOf(command) {
  const words = [...command.matchAll(/"([^"]*)"|'([^']*)'|#.*|(\S+)/g)];
  return words.map(([, ...forms]) => forms.find((form) => form !== undefined)).filter((word) => word !== undefined);
}

function play([program, ...args], { env, cwd }) {
  if (program === "cat") return { code: 0, stdout: readFileSync(join(cwd, args[0]), "utf8"), stderr: "" };
  expect(program, "a page runs only setoff and cat").toBe("setoff");
  return setoff(args, { env, cwd });
}
