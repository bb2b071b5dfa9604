/** One for each way in which release 0.1.0 came by a bound. */
export const QUESTIONS = [
  { proof: "enumeration", count: 12, settings: { inclusion: 0.5 } },
  { proof: "enumeration", count: 12, settings: { budget: "40.00", defaultLimit: "25.00" } },
  { proof: "branch and cut", count: 30, settings: { inclusion: 0.6 } },
  { proof: "flow", count: 30, settings: { budget: "20.00", partial: true } },
  { proof: "cases", count: 410, settings: { inclusion: 0.3, defaultLimit: "150.00" } },
];

export function invoicesOf(count) {
  const companies = Math.ceil(count / 3) + 1;
  return Array.from({ length: count }, (_, index) => {
    const debtor = (index * index + 3 * index) % companies;
    const creditor = (debtor + 1 + ((7 * index * index + index) % (companies - 1))) % companies;
    const amount = ((500 + ((index + 3) ** 3 % 997) * 31) / 100).toFixed(2);
    return { id: `I${index}`, debtor: `C${debtor}`, creditor: `C${creditor}`, amount, currency: "EUR" };
  });
}
