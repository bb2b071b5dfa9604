/** Keeps the best few of many scored invoices, in a heap with the worst on top. */
export class Shortlist {
  /** An offer must beat this score to be kept. */
  threshold = Number.NEGATIVE_INFINITY;
  private readonly invoices: Int32Array;
  private readonly scores: Float64Array;
  private size = 0;

  constructor(private readonly capacity: number) {
    this.invoices = new Int32Array(capacity);
    this.scores = new Float64Array(capacity);
  }

  offer(invoice: number, score: number): void {
    if (score <= this.threshold) return;
    if (this.size < this.capacity) {
      this.invoices[this.size] = invoice;
      this.scores[this.size++] = score;
      if (this.size < this.capacity) return;
      this.heapify();
    } else this.sink(0, invoice, score);
    this.threshold = this.scores[0];
  }

  /** Empties the list, best first. The result is good until the next offer. */
  drain(): Int32Array {
    const { invoices, scores } = this;
    const count = this.size;
    if (count < this.capacity) this.heapify();
    while (this.size > 0) {
      const last = --this.size;
      const worst = invoices[0];
      this.sink(0, invoices[last], scores[last]);
      invoices[last] = worst;
    }
    this.threshold = Number.NEGATIVE_INFINITY;
    return invoices.subarray(0, count);
  }

  private heapify(): void {
    for (let place = (this.size >> 1) - 1; place >= 0; place--) {
      this.sink(place, this.invoices[place], this.scores[place]);
    }
  }

  private sink(from: number, invoice: number, score: number): void {
    const { invoices, scores, size } = this;
    let place = from;
    for (let child = 2 * place + 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && scores[child + 1] < scores[child]) child++;
      if (scores[child] >= score) break;
      invoices[place] = invoices[child];
      scores[place] = scores[child];
      place = child;
    }
    invoices[place] = invoice;
    scores[place] = score;
  }
}
