/** Collects a benchmark run's verdicts and prints its figures as Markdown. */
export class Scorecard {
  met = [];
  missed = [];
  skipped = [];

  atMost(name, value, limit) {
    this.#record(value <= limit, `${name}: ${round(value)} (at most ${round(limit)})`);
  }

  atLeast(name, value, limit) {
    this.#record(value >= limit, `${name}: ${round(value)} (at least ${round(limit)})`);
  }

  skip(name, reason) {
    this.skipped.push(name);
    console.log(`SKIPPED ${name}: ${reason}`);
  }

  /** Rows are objects whose keys are the column titles. */
  table(rows) {
    const line = (cells) => console.log(`| ${cells.join(" | ")} |`);
    const titles = Object.keys(rows[0]);
    console.log();
    line(titles);
    line(titles.map(() => "---"));
    for (const row of rows) line(titles.map((title) => row[title]));
    console.log();
  }

  summary() {
    const counts = `${this.met.length} targets met, ${this.missed.length} missed, ${this.skipped.length} skipped`;
    return [counts, ...this.missed.map((verdict) => `MISSED ${verdict}`)].join("\n");
  }

  #record(met, verdict) {
    (met ? this.met : this.missed).push(verdict);
    console.log(`${met ? "met   " : "MISSED"} ${verdict}`);
  }
}

function round(value) {
  return Number(value.toPrecision(6));
}
