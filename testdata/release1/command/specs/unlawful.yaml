{name: Endless, carrier: nat, order: maximize, operator: add}
