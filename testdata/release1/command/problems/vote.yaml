version: 1
algebra: {"name":"Cost","carrier":"nat","order":"minimize","operator":"add"}
variables:
  x1: 2
  x2: 2
  x3: 2
constraints:
  - {scope: [x1, x2], default: 0, tuples: [[0, 0, "forbidden"]]}
  - {scope: [x1], default: 0, tuples: [[1, 1]]}
  - {scope: [x2], default: 0, tuples: [[1, 2]]}
  - {scope: [x3], default: 0, tuples: [[1, 4]]}
  - {scope: [x3, x1], default: 0, tuples: [[0, 1, 8]]}
