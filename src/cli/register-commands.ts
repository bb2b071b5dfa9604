import { readdirSync } from "node:fs";
import type { Command } from "commander";

/** Adds every command in the folder: each file there exports `register(parent)`. */
export async function registerCommands(parent: Command, folder: URL): Promise<void> {
  for (const file of readdirSync(folder).sort()) {
    if (!file.endsWith(".js")) continue;
    const command: { register(parent: Command): void | Promise<void> } = await import(new URL(file, folder).href);
    await command.register(parent);
  }
}
