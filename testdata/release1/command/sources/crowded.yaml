fish: yard
bread: yard
tea: yard
guards: 1
day: fri
