-- Showing or undoing a small batch must not read the whole ledger.

create index invoices_batch on setoff_private.invoices (batch_id);
