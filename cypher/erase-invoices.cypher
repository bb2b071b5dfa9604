// Repeated until nothing is left, so that no transaction outgrows the server's memory however many invoices a company
// has. The index gives companies in order of id, so each round goes on from the debtor at which the last one stopped.
MATCH (debtor:Company {ledger: $ledger}) USING INDEX debtor:Company(ledger, id) WHERE debtor.id >= $firstDebtor
MATCH (debtor)-[invoice:OWES]->()
WITH debtor.id AS debtorId, invoice LIMIT $limit
DELETE invoice
RETURN max(debtorId) AS lastDebtor
