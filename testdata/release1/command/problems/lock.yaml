version: 1
algebra: {"name":"Effort","carrier":"nat","order":"minimize","operator":"add"}
variables:
  a: 9
  b: 9
  c: 9
  d: 9
  e: 9
  f: [left, right]
constraints:
  - {name: codes, scope: [a, b, c, d, e, f], default: "forbidden", tuples: [[3, 1, 4, 1, 5, left, 9007199254740993], [2, 7, 1, 8, 2, right, 9007199254740992], [0, 0, 0, 0, 0, left, 9007199254740995]]}
