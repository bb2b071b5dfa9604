// Every two companies that owe each other, with all the invoices between them. Each company groups its own
// invoices by partner, so the work is linear however many invoices two companies share.
MATCH (company:Company {ledger: $ledger}) USING INDEX company:Company(ledger, id) WHERE company.id IS NOT NULL
WITH company WHERE EXISTS { (company)-[:OWES]->() } AND EXISTS { (company)<-[:OWES]-() }
CALL (company) {
  MATCH (company)-[invoice:OWES]-(partner)
  WHERE elementId(partner) > elementId(company) AND invoice.currency = $currency AND NOT invoice.id IN $excluded
  WITH partner, collect(invoice.id) AS invoices, count(DISTINCT startNode(invoice)) AS debtors
  WHERE debtors = 2
  RETURN invoices
}
RETURN invoices
