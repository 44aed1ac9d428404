version: 1
algebra: {"name":"Probability","carrier":"probability","order":"maximize","operator":"multiply"}
variables:
  x0: 2
  x1: 2
  x2: 2
constraints:
  - {scope: [x0, x1], values: [{"log10":-0.045757491}, {"log10":-0.823908741}, {"log10":-0.698970004}, {"log10":-0.096910013}]}
  - {scope: [x1, x2], values: [{"log10":-0.522878745}, {"log10":0.176091259}, {"log10":-0.15490196}, "forbidden"]}
pins:
  x0: 1
