// A query planned before the index is online would scan every company for each invoice.
CALL db.awaitIndex('setoff_company', 300)
