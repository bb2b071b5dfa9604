MATCH (ledger:SetoffLedger)
RETURN ledger.key AS key ORDER BY key
