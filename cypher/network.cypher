// The eligible invoices of one currency, one row for each debtor.
MATCH (debtor:Company {ledger: $ledger}) USING INDEX debtor:Company(ledger, id) WHERE debtor.id IS NOT NULL
WITH debtor.id AS debtorId, [
  (debtor)-[invoice:OWES]->(creditor) WHERE invoice.currency = $currency AND NOT invoice.id IN $excluded
  | [invoice.id, creditor.id, invoice.amount]
] AS invoices
WHERE size(invoices) > 0
RETURN debtorId, invoices
