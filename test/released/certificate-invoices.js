/** The invoices that a story's CERTIFICATES are about. */
export function invoicesOf(count) {
  const companies = Math.ceil(count / 3) + 1;
  return Array.from({ length: count }, (_, index) => {
    const debtor = (index * index + 3 * index) % companies;
    const creditor = (debtor + 1 + ((7 * index * index + index) % (companies - 1))) % companies;
    const amount = ((500 + ((index + 3) ** 3 % 997) * 31) / 100).toFixed(2);
    return { id: `I${index}`, debtor: `C${debtor}`, creditor: `C${creditor}`, amount, currency: "EUR" };
  });
}
