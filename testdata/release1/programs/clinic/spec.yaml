name: Plan
levels:
  - {name: Strain, carrier: nat, order: minimize, operator: add}
  - {name: Wishes, carrier: {decimal: 2}, order: maximize, operator: add}
