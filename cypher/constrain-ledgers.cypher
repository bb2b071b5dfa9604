// One node for each ledger records how far its graph has been written.
CREATE CONSTRAINT setoff_ledger IF NOT EXISTS FOR (ledger:SetoffLedger) REQUIRE ledger.key IS UNIQUE
