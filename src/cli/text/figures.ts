import { groupThousands } from "../../domain/money.js";

/** `1,234.50 EUR`, from an amount as JSON has it. */
export function moneyText(decimal: string, currency: string): string {
  return `${groupThousands(decimal)} ${currency}`;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(2)}%`;
}

/** Rounded up, so that a gap is never shown as none. */
export function gapText(gap: number): string {
  return percent(Math.ceil(gap * 1e4) / 1e4);
}

export function amplificationText(amplification: number | null): string {
  return amplification === null ? "∞" : amplification.toFixed(2);
}

/** A time of JSON, to the minute. */
export function timeText(time: string): string {
  return time.slice(0, 16).replace("T", " ");
}

export function countText(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
