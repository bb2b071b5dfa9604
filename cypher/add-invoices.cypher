// Invoices come as columns, nested so that each company is looked up as seldom as can be. Debtor d has the trades
// $firstTrades[d] up to $firstTrades[d + 1]; trade t, with one creditor, has the rows from $firstRows[t].
UNWIND range(0, size($debtors) - 1) AS d
MATCH (debtor:Company {ledger: $ledger, id: $debtors[d]}) USING INDEX debtor:Company(ledger, id)
UNWIND range($firstTrades[d], $firstTrades[d + 1] - 1) AS t
MATCH (creditor:Company {ledger: $ledger, id: $creditors[t]}) USING INDEX creditor:Company(ledger, id)
UNWIND range($firstRows[t], $firstRows[t + 1] - 1) AS row
CREATE (debtor)-[:OWES {id: $ids[row], amount: $amounts[row], currency: $currencies[d]}]->(creditor)
