// Invoices come as columns, in runs that share a debtor and a currency: run r is rows $starts[r] to $starts[r + 1].
UNWIND range(0, size($debtors) - 1) AS run
MATCH (debtor:Company {ledger: $ledger, id: $debtors[run]}) USING INDEX debtor:Company(ledger, id)
UNWIND range($starts[run], $starts[run + 1] - 1) AS row
MATCH (creditor:Company {ledger: $ledger, id: $creditors[row]}) USING INDEX creditor:Company(ledger, id)
CREATE (debtor)-[:OWES {id: $ids[row], amount: $amounts[row], currency: $currencies[run]}]->(creditor)
