import type { Progress } from "../domain/progress.js";
import { printable } from "./output.js";

const REDRAW_MILLISECONDS = 100;
const ERASE_LINE = "\r\u001b[2K";

/** Runs long work under one self-erasing status line, which is drawn only on a terminal. */
export async function withProgress<Result>(work: (progress: Progress) => Promise<Result>): Promise<Result> {
  if (!process.stderr.isTTY) return work(() => {});
  const started = Date.now();
  let drawn = { step: "", at: 0 };
  try {
    return await work((step, done, total) => {
      const now = Date.now();
      if (step === drawn.step && now - drawn.at < REDRAW_MILLISECONDS) return;
      drawn = { step, at: now };
      const count = [done, total].flatMap((value) => (value === undefined ? [] : [value.toLocaleString("en")]));
      const line = `[${Math.round((now - started) / 1000)} s] ${printable(step)} ${count.join(" of ")}`;
      process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    });
  } finally {
    process.stderr.write(ERASE_LINE);
  }
}

/** A line that stays, in place of the status line, and is also written when stderr is no terminal. */
export function printNotice(notice: string): void {
  process.stderr.write(`${process.stderr.isTTY ? ERASE_LINE : ""}${printable(notice)}\n`);
}
