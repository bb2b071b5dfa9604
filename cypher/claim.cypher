// Becomes the graph's only writer. A null version means that the graph must be erased before use.
MERGE (ledger:SetoffLedger {key: $ledger})
SET ledger.writer = $writer, ledger.ledgerId = $ledgerId
RETURN ledger.version AS version, ledger.lastInvoiceId AS lastInvoiceId, ledger.lastCompanyId AS lastCompanyId
