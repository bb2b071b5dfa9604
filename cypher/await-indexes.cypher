// A new index cannot be used until it is online.
CALL db.awaitIndex('setoff_company', 300)
