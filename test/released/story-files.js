import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const table = (...lines) => `${lines.join("\n")}\n`;

export function writeStoryFiles(story, folder) {
  for (const [name, text] of Object.entries(story.FILES)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}
