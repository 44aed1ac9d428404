algebra: {name: Backlog, carrier: nat, order: minimize, operator: add, depth: omega}
variables: {007: [no, "null"], größe: 2}
constraints:
  - {scope: [007], values: [{prefix: [1], cycle: [2, 3]}, {prefix: [1], cycle: [2]}]}
  - {scope: [007, größe], values: [[0, 0, 1], [0, 4], [0, 0, 3], forbidden]}
