algebra: spec.yaml
variables:
  mon: [ida, joe, kim]
  thu: [ida, joe, kim]
  room: 3
constraints:
  - {name: kim opens or closes, scope: [mon, thu], count: kim, at-least: 1}
pins: {room: 1}
limits: [{part: Strain, better-than: 2}]
