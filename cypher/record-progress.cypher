// Ends every write. The first SET takes the node's lock, so a writer that has been replaced, such as a killed
// process whose last transaction is still on its way, matches nothing and is rolled back.
MATCH (ledger:SetoffLedger {key: $ledger})
SET ledger.writtenAt = datetime()
WITH ledger WHERE ledger.writer = $writer
SET ledger += $progress
RETURN ledger.key AS key
