version: 1
name: Delay
doc: Delay is the longest wait.
carrier: nat
order: minimize
operator: max
---
{name: Profit, carrier: {decimal: 2}, order: maximize, operator: add}
---
{name: Fatigue, carrier: {range: [0, 5]}, order: minimize, operator: capped-add}
---
{name: Truth, carrier: {range: [0, 1], decimal: 1}, order: maximize, operator: lukasiewicz}
---
{name: Chance, carrier: probability, order: maximize, operator: multiply}
---
{name: Alarm, carrier: bool, order: minimize, operator: or}
---
{name: Languages, carrier: {set: [de, en, fr]}, order: maximize, operator: intersect}
---
name: Light
carrier: {enum: [red, amber, green]}
order: maximize
operator:
  table:
    - [red, red, red]
    - [red, red, amber]
    - [red, amber, green]
