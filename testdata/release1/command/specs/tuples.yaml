name: Trip
levels:
  - &count {name: Changes, carrier: nat, order: minimize, operator: add}
  - name: Spend
    product:
      - {<<: *count, name: Minutes}
      - {name: Comfort, carrier: {range: [0, 3]}, order: maximize, operator: min}
---
{name: Medals, carrier: int, order: maximize, operator: add, depth: 3}
---
{name: Backlog, carrier: nat, order: minimize, operator: add, depth: omega}
