name: Route
doc: Route says how good a route is.
levels:
  - {name: Late, carrier: nat, order: minimize, operator: add}
  - name: Spend
    product:
      - {name: Money, carrier: {decimal: 2}, order: minimize, operator: add}
      - {name: Risk, carrier: {range: [0, 3]}, order: minimize, operator: max}
---
name: Seal
carrier: {enum: [broken, wax, lead, both]}
order:
  worse-than: [[broken, wax], [broken, lead], [wax, both], [lead, both]]
operator: meet
---
{name: Votes, carrier: int, order: maximize, operator: add, depth: 2}
---
{name: Stream, carrier: bool, order: maximize, operator: and, depth: omega}
