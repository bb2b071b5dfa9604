UNWIND range(0, size($ids) - 1) AS row
CREATE (:Company {ledger: $ledger, id: $ids[row], code: $codes[row]})
