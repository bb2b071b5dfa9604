/** Items by least key. Filled with `append`, put in order once with `arrange`, then read with `pop`. */
export class MinHeap {
  size = 0;
  private readonly keys: Float64Array;
  private readonly items: Int32Array;

  constructor(capacity: number) {
    this.keys = new Float64Array(capacity);
    this.items = new Int32Array(capacity);
  }

  append(item: number, key: number): void {
    this.keys[this.size] = key;
    this.items[this.size++] = item;
  }

  arrange(): void {
    for (let place = (this.size >> 1) - 1; place >= 0; place--) this.sink(place, this.items[place], this.keys[place]);
  }

  leastKey(): number {
    return this.size > 0 ? this.keys[0] : Infinity;
  }

  pop(): number {
    const item = this.items[0];
    this.size--;
    this.sink(0, this.items[this.size], this.keys[this.size]);
    return item;
  }

  private sink(from: number, item: number, key: number): void {
    const { keys, items, size } = this;
    let place = from;
    for (let child = 2 * place + 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[place] = keys[child];
      items[place] = items[child];
      place = child;
    }
    keys[place] = key;
    items[place] = item;
  }
}
