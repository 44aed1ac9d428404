algebra: {name: Cost, carrier: nat, order: minimize, operator: add}
variables: {a: 2, b: 2, c: 2}
constraints:
  - {name: price, scope: [a, b], values: [0, 3, 1, 9]}
  - {name: b is needed, scope: [b], count: 1, at-least: 1}
  - {name: harmless, scope: [c], values: [0, 1]}
pins: {a: 1}
limits: [{better-than: 8}]
