import { readdirSync } from "node:fs";
import type { Command } from "commander";

/**
 * Adds the commands in the folder: each file there exports `register(parent)`. If one is named `wanted`, the others
 * are not loaded, which would double the time that the program takes to start.
 */
export async function registerCommands(parent: Command, folder: URL, wanted?: string): Promise<void> {
  const files = readdirSync(folder).filter((file) => file.endsWith(".js"));
  for (const file of files.includes(`${wanted}.js`) ? [`${wanted}.js`] : files.sort()) {
    const command: { register(parent: Command): void | Promise<void> } = await import(new URL(file, folder).href);
    await command.register(parent);
  }
}
