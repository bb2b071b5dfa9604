import type { Configuration } from "../configuration.js";
import { Relief } from "./relief.js";
import { shedCompany, shedTo } from "./shed.js";

/** After so many waves, whoever is still over its cap only drops invoices. */
const WAVES_MAX = 64;

/**
 * A company over its cap is brought money by a chain of flips. Where there is none it drops invoices, and its creditors
 * look for chains in the next wave, which most often stops a cascade that would unravel everything.
 */
export function restoreCaps(configuration: Configuration, caps: Float64Array, companies: Int32Array): void {
  const roomOf = (company: number): number => configuration.position[company] + caps[company];
  const relief = new Relief(configuration, (company) => Math.max(0, roomOf(company)));
  for (let wave = 0; wave < WAVES_MAX; wave++) {
    const short = companies.filter((company) => roomOf(company) < 0);
    if (short.length === 0) return;
    for (const company of short) {
      relief.bring(company, -roomOf(company));
      shedCompany(configuration, company, caps, (invoice) => configuration.flip(invoice));
    }
  }
  shedTo(configuration, caps);
}
