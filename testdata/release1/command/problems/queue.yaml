version: 1
algebra: {"name":"Backlog","carrier":"nat","order":"minimize","operator":"add","depth":"omega"}
variables:
  "007": ["no", "null"]
  größe: 2
constraints:
  - {scope: ["007"], values: [{"prefix":[1],"cycle":[2,3]}, {"prefix":[1],"cycle":[2]}]}
  - {scope: ["007", größe], values: [{"prefix":[0,0,1],"cycle":[0]}, {"prefix":[0,4],"cycle":[0]}, {"prefix":[0,0,3],"cycle":[0]}, "forbidden"]}
