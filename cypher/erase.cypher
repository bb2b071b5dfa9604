// Follows erase-invoices, and is repeated until nothing is left. DETACH takes whatever was added by hand.
MATCH (company:Company {ledger: $ledger}) USING INDEX company:Company(ledger, id) WHERE company.id IS NOT NULL
WITH company LIMIT $limit
DETACH DELETE company
RETURN count(*) AS erased
