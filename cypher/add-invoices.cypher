// Invoices come as columns, in runs that share a debtor and a currency: run r is rows $starts[r] to $starts[r + 1].
UNWIND range(0, size($debtors) - 1) AS run
MATCH (debtor:Company {ledger: $ledger, id: $debtors[run]})
UNWIND range($starts[run], $starts[run + 1] - 1) AS row
MATCH (creditor:Company {ledger: $ledger, id: $creditors[row]})
CREATE (debtor)-[:OWES {id: $ids[row], amount: $amounts[row], currency: $currencies[run]}]->(creditor)
