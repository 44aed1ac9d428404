name: Offer
product:
  - {name: Price, carrier: nat, order: minimize, operator: add}
  - {name: Outage, carrier: {go: Hours}, order: {total: true}}
  - {name: Access, carrier: {set: [disk, keys, network]}, order: minimize, operator: union}
---
name: Trust
carrier: {enum: [none, low, fair, full]}
order: maximize
operator: min
---
name: Queue
carrier: nat
order: minimize
operator: add
depth: omega
