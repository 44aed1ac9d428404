name: Service
doc: Service is a sum beside a bottleneck, for the benchmark of Move.
product:
  - {name: Total, carrier: nat, order: minimize, operator: add}
  - {name: Farthest, carrier: nat, order: minimize, operator: max}
