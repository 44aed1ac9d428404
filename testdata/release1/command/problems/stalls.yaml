version: 1
algebra: {"name":"Market","levels":[{"name":"Quarrels","carrier":"nat","order":"minimize","operator":"add"},{"name":"Takings","carrier":{"decimal":2},"order":"maximize","operator":"add"}]}
variables:
  fish: [gate, hall, yard]
  bread: [gate, hall, yard]
  tea: [yard, hall, gate]
  guards: 2
  day: [fri, sat]
constraints:
  - {name: trade, scope: [fish, guards], values: [[0,1.28], [0,0.64], [0,3.2], [0,0.16], [0,0.08], [1,9]]}
  - {name: smells, scope: [fish, tea], values: [[0,0.5], [0,0.01], [0,0.01], [0,0.01], "forbidden", [0,0.01], [0,0.01], [0,0.01], [0,0.01]]}
  - {name: fee, scope: [], values: [[0,-1]]}
  - {name: "food apart", scope: [fish, bread], all-different: true}
  - {name: "all apart", scope: [fish, bread, tea], all-different: true, penalty: [1,0]}
  - {name: "one roof", scope: [bread, tea], all-different: true, keys: [[0, 1, 0], [0, 1, 0]], penalty: [0,-0.37]}
  - {name: "one at the gate", scope: [fish, bread, tea], weights: [[1, 0, 0], [1, 0, 0], [0, 0, 1]], exactly: 1, penalty: [0,-0.41]}
  - {name: "in view", scope: [bread, tea], weights: [[1, 1, 0], [0, 1, 1]], at-least: 2, penalty: [0,-0.13]}
  - {name: floor, scope: [fish, bread, tea], weights: [[0, 5, 0], [0, 2, 0], [0, 3, 0]], at-most: 3, penalty: [0,-0.07]}
  - {name: power, scope: [tea, guards, day], weights: [[0, -1, 4], [0, 2], [0, 1]], at-least: 1, at-most: 3, penalty: [0,-0.19]}
pins:
  day: sat
start:
  fish: yard
  bread: hall
  tea: gate
  guards: 0
  day: sat
limits:
  - {part: Quarrels, better-than: 2}
