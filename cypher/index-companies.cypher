// Every query reaches companies through this index, and so sees one ledger's graph only. They name it in a hint,
// since a plan made while the database was small would otherwise scan, and be kept while it grows.
CREATE INDEX setoff_company IF NOT EXISTS FOR (company:Company) ON (company.ledger, company.id)
