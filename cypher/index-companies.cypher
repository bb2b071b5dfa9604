// Every query reaches companies through this index, and so sees one ledger's graph only.
CREATE INDEX setoff_company IF NOT EXISTS FOR (company:Company) ON (company.ledger, company.id)
