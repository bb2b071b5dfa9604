// One pass over each debtor's invoices, which spares every write the cost of an index on invoice ids.
UNWIND $debtors AS debtorId
MATCH (debtor:Company {ledger: $ledger, id: debtorId}) USING INDEX debtor:Company(ledger, id)
MATCH (debtor)-[invoice:OWES]->() WHERE invoice.id IN $ids
DELETE invoice
