// What the ledger computes too, to tell whether the graph equals it. The checksum ties each invoice's id to its
// parties and amount, modulo the prime 2^31 - 1. The sum comes in two halves because Cypher's integers end at 2^63.
MATCH (debtor:Company {ledger: $ledger}) USING INDEX debtor:Company(ledger, id) WHERE debtor.id IS NOT NULL
MATCH (debtor)-[invoice:OWES]->(creditor)
WITH invoice.currency AS currency, invoice.id AS id, invoice.amount AS amount,
  48271 * debtor.id + 16807 * creditor.id AS parties
RETURN currency, count(*) AS count, sum(amount / 4294967296) AS high, sum(amount % 4294967296) AS low,
  sum(id * ((amount % 2147483647 + parties) % 2147483647) % 2147483647) AS checksum
ORDER BY currency
