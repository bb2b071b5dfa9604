// Repeated until nothing is left, so that no transaction outgrows the server's memory.
MATCH (company:Company {ledger: $ledger}) USING INDEX company:Company(ledger, id) WHERE company.id IS NOT NULL
WITH company LIMIT $limit
DETACH DELETE company
RETURN count(*) AS erased
