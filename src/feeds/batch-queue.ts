import { closeSync, writeFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { fileContent, openScratchFile } from "./containers/content.js";

const ITEMS_IN_MEMORY = 25_000;

/** Batches that wait their turn: the first in memory, the rest on disk. */
export class BatchQueue<Item> {
  private readonly inMemory: Item[][] = [];
  private itemCount = 0;
  private descriptor: number | null = null;
  private readonly offsets = [0];

  constructor(private readonly itemsInMemory = ITEMS_IN_MEMORY) {}

  get isEmpty(): boolean {
    return this.itemCount === 0;
  }

  push(batch: Item[]): void {
    this.itemCount += batch.length;
    if (this.itemCount <= this.itemsInMemory) {
      this.inMemory.push(batch);
      return;
    }
    const bytes = serialize(batch);
    this.descriptor ??= openScratchFile();
    writeFileSync(this.descriptor, bytes);
    this.offsets.push(this.offsets[this.offsets.length - 1] + bytes.length);
  }

  *drain(): Generator<Item[]> {
    for (let batch = this.inMemory.shift(); batch !== undefined; batch = this.inMemory.shift()) yield batch;
    if (this.descriptor === null) return;
    const { offsets } = this;
    const file = fileContent(this.descriptor, offsets[offsets.length - 1]);
    for (let index = 1; index < offsets.length; index++)
      yield deserialize(file.slice(offsets[index - 1], offsets[index]));
  }

  release(): void {
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = null;
  }
}
