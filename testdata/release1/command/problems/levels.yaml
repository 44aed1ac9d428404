version: 1
algebra: {"name":"Levels","levels":[{"name":"Late","carrier":"nat","order":"minimize","operator":"add"},{"name":"Yield","carrier":{"decimal":1},"order":"maximize","operator":"add"}]}
variables:
  x0: 3
  x1: 3
  x2: 3
constraints:
  - {scope: [x0], values: [[4,0], [0,0], [1,0]]}
  - {scope: [x0, x1], values: [[0,0], [0,0], [0,0], [0,0], "forbidden", [0,0], [8,0], [0,0], [0,0]]}
  - {scope: [x0, x1, x2], all-different: true, penalty: [2,0]}
  - {scope: [x1, x2], values: [[0,0], [1,0], "forbidden", [0,0], [0,0], [1,0], [0,0], [0,0], [0,0]]}
  - {name: soil, scope: [x0, x1], values: [[0,9.1], [0,0.2], [0,-4.4], [0,1.8], [0,3.5], [0,2.7], [0,6.3], "forbidden", [0,5.9]]}
  - {name: sun, scope: [x2], values: [[0,0], [0,1.3], [0,-0.6]]}
limits:
  - {part: Late, better-than: 20}
  - {part: Yield, better-than: 0}
