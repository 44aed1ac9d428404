// Package formats reads and writes problem files: monoidgen's native format in
// JSON or YAML, and the wcsp, cfn, uai, LG, cnf and wcnf formats of other
// solvers. It also writes the LP format. docs/formats.md describes each.
//
// [Load] reads files into a problem over an algebra of the caller's choice.
// [Open] or [Read], and then [Bind], do the same in two steps with more control.
// [Write] writes a problem.
package formats

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/monoidgen/monoidgen/internal/content"
)

// Format names a file format.
type Format string

// The formats. Each is also a file name's extension, in any letter case.
const (
	// JSON and YAML are the native format. A YAML file may hold JSON.
	JSON Format = "json"
	YAML Format = "yaml"
	// WCSP and CFN are toulbar2's formats for cost function contents.
	WCSP Format = "wcsp"
	CFN  Format = "cfn"
	// UAI holds a Markov or Bayesian network, and LG the same in logarithms.
	UAI Format = "uai"
	LG  Format = "lg"
	// CNF and WCNF hold clauses, without and with weights.
	CNF  Format = "cnf"
	WCNF Format = "wcnf"
	// LP is the CPLEX LP format of mixed-integer solvers. It is only written.
	LP Format = "lp"
)

const formatNames = "native, json, yaml, wcsp, cfn, uai, lg, cnf and wcnf"

// ParseFormat returns the format of that name, in any letter case. It takes
// "yml" and "native" for [YAML].
func ParseFormat(name string) (Format, error) {
	switch f := Format(strings.ToLower(strings.TrimPrefix(name, "."))); f {
	case JSON, YAML, WCSP, CFN, UAI, LG, CNF, WCNF, LP:
		return f, nil
	case "yml", "native":
		return YAML, nil
	}
	return "", fmt.Errorf("there is no format %s: the formats are %s", content.Quote(name), formatNames)
}

// FormatOf returns the format that a file's name tells, looking past .gz, .xz
// and .bz2, or false if it tells none.
func FormatOf(name string) (Format, bool) {
	f, err := ParseFormat(filepath.Ext(unpackedName(name)))
	return f, err == nil
}

func unpackedName(name string) string {
	switch ext := filepath.Ext(name); strings.ToLower(ext) {
	case ".gz", ".xz", ".bz2":
		return strings.TrimSuffix(name, ext)
	}
	return name
}
