// Tooling reads specs, evaluates them and generates code in memory, and loads
// other solvers' files into the ready-made algebras.
package main

import "context"

func main() {
	specs(context.Background())
	generate()
	readyMade()
	foreign(context.Background())
}
