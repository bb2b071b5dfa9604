// Two-invoice paths of close amounts through each company, as a flat list of incoming id, outgoing id.
//
// Comparing every invoice in with every invoice out would be quadratic at a hub. Instead each side is sorted into
// groups of one amount, and a group looks at the $nearest groups below it and above it on the other side.
// The k-th invoice of an incoming group takes the k-th of such a group, and the k-th of an outgoing group takes the
// (k + 1)-th, wrapping round, so equal amounts spread over each other and have two partners each.
MATCH (company:Company {ledger: $ledger}) USING INDEX company:Company(ledger, id) WHERE company.id IS NOT NULL
WITH company WHERE company.id % $lanes = $lane AND EXISTS { (company)-[:OWES]->() } AND EXISTS { (company)<-[:OWES]-() }
CALL (company) {
  MATCH (company)-[invoice:OWES]-()
  WHERE invoice.currency = $currency AND NOT invoice.id IN $excluded
  WITH invoice.amount AS amount, CASE startNode(invoice) WHEN company THEN 1 ELSE 0 END AS side, invoice.id AS id
  ORDER BY amount, side, id
  WITH amount, side, collect(id) AS ids
  WITH collect(amount) AS amounts, collect(side) AS sides, collect(ids) AS groups
  WITH amounts, groups, [side IN [0, 1] | [place IN range(0, size(sides) - 1) WHERE sides[place] = side]] AS places

  UNWIND [0, 1] AS side
  WITH amounts, groups, side, places[side] AS own, places[1 - side] AS other
  WHERE size(other) > 0
  // Of the own[rank] groups before this one, rank are on its own side and the rest on the other.
  UNWIND range(0, size(own) - 1) AS rank
  WITH amounts, groups, side, other, own[rank] AS place, own[rank] - rank AS below
  UNWIND [
    near IN other[CASE WHEN below > $nearest THEN below - $nearest ELSE 0 END..below + $nearest]
    WHERE abs(amounts[near] - amounts[place]) <= $mostDifference AND $leastRatio <=
      CASE WHEN near < place THEN toFloat(amounts[near]) / amounts[place] ELSE toFloat(amounts[place]) / amounts[near] END
  ] AS near

  WITH side, groups[place] AS ids, groups[near] AS partners
  UNWIND range(0, size(ids) - 1) AS k
  WITH side, ids[k] AS id, partners[(k + side) % size(partners)] AS partner
  WITH DISTINCT CASE side WHEN 0 THEN id ELSE partner END AS incoming, CASE side WHEN 0 THEN partner ELSE id END AS outgoing
  UNWIND [incoming, outgoing] AS id
  RETURN collect(id) AS paths
}
WITH paths WHERE size(paths) > 0
RETURN paths
