version: 1
algebra: {"name":"Trip","product":[{"name":"Fare","carrier":"nat","order":"minimize","operator":"add"},{"name":"Comfort","carrier":{"enum":["none","bench","seat","bed"]},"order":"maximize","operator":"min"}]}
variables:
  out: [bus, train, sleeper]
  back: [bus, train, sleeper]
constraints:
  - {name: out, scope: [out], values: [[10,"bench"], [25,"seat"], [70,"bed"]]}
  - {name: back, scope: [back], values: [[12,"bench"], [31,"seat"], [64,"bed"]]}
  - {name: "a change", scope: [out, back], all-different: true, penalty: [3,"bed"]}
