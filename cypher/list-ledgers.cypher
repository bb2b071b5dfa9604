MATCH (ledger:SetoffLedger)
RETURN ledger.key AS key, ledger.version AS version
