package differential

import (
	"context"
	"fmt"
	"maps"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// program is a problem as a ground logic program in clingo's aspif format. Only the
// variables' values are chosen and every other atom is defined, so the program has one
// model for each assignment that is not forbidden. A literal is an atom, or its
// negative for "not".
type program struct {
	*model.Problem
	text  strings.Builder
	atoms int
	first []int // the atom of each variable's value 0
	// truth always holds.
	truth int
	// charges has, for each part, literals with the grades that they are charged.
	charges [][]weighted
	// values are those of the constraint that is being stated.
	values []seam.Value
}

type weighted struct {
	literal int
	weight  int64
}

func ground(m *model.Problem) *program {
	parts := len(m.Algebra.Structure.Parts)
	p := &program{Problem: m, charges: make([][]weighted, parts)}
	p.truth = p.all()
	for _, v := range m.Variables {
		p.first = append(p.first, p.atoms+1)
		var choices []weighted
		for range v.Size {
			p.atoms++
			fmt.Fprintf(&p.text, "1 1 1 %d 0 0\n", p.atoms)
			choices = append(choices, weighted{p.atoms, 1})
		}
		p.forbid(-p.atLeast(1, choices))
		p.forbid(p.atLeast(2, choices))
	}
	for _, pin := range m.Pins {
		p.forbid(-(p.first[pin.Variable] + pin.Value))
	}
	for _, c := range m.Constraints {
		p.values = m.Algebra.Values(c.Values)
		c.Rule.Lower(c.Scope, p)
	}
	for _, limit := range m.Limits {
		p.forbid(p.reaches(limit.Locate(m.Algebra)))
	}
	return p
}

// rule derives an atom from some literals, or forbids them together if the atom is 0.
func (p *program) rule(head int, body ...int) {
	if head == 0 {
		p.text.WriteString("1 0 0 0 ")
	} else {
		p.text.WriteString("1 0 1 " + strconv.Itoa(head) + " 0 ")
	}
	p.text.WriteString(strconv.Itoa(len(body)))
	for _, literal := range body {
		p.text.WriteString(" " + strconv.Itoa(literal))
	}
	p.text.WriteString("\n")
}

func (p *program) forbid(body ...int) { p.rule(0, body...) }

// all returns an atom that holds if all of some literals do.
func (p *program) all(body ...int) int {
	p.atoms++
	p.rule(p.atoms, body...)
	return p.atoms
}

// atLeast returns an atom that holds if the weights of the true literals add up to a bound.
func (p *program) atLeast(bound int64, terms []weighted) int {
	var body strings.Builder
	var most int64
	for _, t := range terms {
		if t.weight < 0 {
			t, bound = weighted{-t.literal, -t.weight}, bound-t.weight
		}
		most += t.weight
		fmt.Fprintf(&body, " %d %d", t.literal, t.weight)
	}
	if p.atoms++; bound <= most {
		fmt.Fprintf(&p.text, "1 0 1 %d 1 %d %d%s\n", p.atoms, max(bound, 0), len(terms), &body)
	}
	return p.atoms
}

// charge gives a value to the assignments in which a literal holds.
func (p *program) charge(literal int, v seam.Value) {
	if v == p.Algebra.Bottom {
		p.forbid(literal)
		return
	}
	for k, grade := range p.Algebra.Grades(v) {
		if grade != 0 {
			p.charges[k] = append(p.charges[k], weighted{literal, grade})
		}
	}
}

// chargeTuples charges for tuples, with one atom for those of each value, and returns
// the literals that say that none is chosen.
func (p *program) chargeTuples(scope []int, tuples [][]int, skipped seam.Value) (none []int) {
	atoms := map[seam.Value]int{}
	for i, tuple := range tuples {
		v, body := p.values[i], make([]int, len(scope))
		for k, x := range scope {
			body[k] = p.first[x] + tuple[k]
		}
		switch {
		case v == skipped:
		case v == p.Algebra.Bottom:
			p.forbid(body...)
		case atoms[v] == 0:
			atoms[v] = p.all(body...)
			p.charge(atoms[v], v)
			none = append(none, -atoms[v])
		default:
			p.rule(atoms[v], body...)
		}
	}
	return none
}

func (p *program) Table(scope []int) {
	var tuples [][]int
	over, tuple := rule.Scope{Variables: scope, All: p.Variables}.Alone(), make([]int, len(scope))
	for more := true; more; more = over.Next(tuple) {
		tuples = append(tuples, slices.Clone(tuple))
	}
	p.chargeTuples(scope, tuples, p.Algebra.Identity)
}

func (p *program) Listing(scope []int, l *rule.Listing) {
	tuples := make([][]int, l.Count)
	for i := range tuples {
		for _, v := range l.Tuple(i, len(scope)) {
			tuples[i] = append(tuples[i], int(v))
		}
	}
	otherwise := p.values[l.Count]
	if none := p.chargeTuples(scope, tuples, otherwise); otherwise != p.Algebra.Identity {
		p.charge(p.all(none...), otherwise)
	}
}

// exceed charges the penalty once for each unit by which a sum is over a bound, up to
// its greatest total.
func (p *program) exceed(terms []weighted, bound, most int64) {
	for total := bound + 1; total <= most; total++ {
		if p.charge(p.atLeast(total, terms), p.values[0]); p.values[0] == p.Algebra.Bottom {
			return
		}
	}
}

func (p *program) Sum(scope []int, s *rule.Sum) {
	var terms, negated []weighted
	for _, t := range s.Terms {
		atom := p.first[scope[t.Position]] + int(t.Value)
		terms, negated = append(terms, weighted{atom, t.Weight}), append(negated, weighted{atom, -t.Weight})
	}
	least, most := s.Reach(rule.Scope{Variables: scope, All: p.Variables})
	if s.Max != rule.NoMax {
		p.exceed(terms, s.Max, most)
	}
	if s.Min != rule.NoMin {
		p.exceed(negated, -s.Min, -least)
	}
}

func (p *program) Distinct(scope []int, d *rule.Distinct) {
	takers := map[int32][]weighted{}
	for k, x := range scope {
		for v := range p.Variables[x].Size {
			takers[d.Key(k, v)] = append(takers[d.Key(k, v)], weighted{p.first[x] + v, 1})
		}
	}
	for _, key := range slices.Sorted(maps.Keys(takers)) {
		p.exceed(takers[key], 1, int64(min(len(takers[key]), len(scope))))
	}
}

// reaches returns a literal that holds if a part of the total has a grade or a worse one.
func (p *program) reaches(part int, grade int64) int {
	const beyond = 1 << 40 // any total
	switch {
	case grade > beyond:
		return -p.truth
	case grade < -beyond:
		return p.truth
	case p.Algebra.Structure.Parts[part].Kind == algebra.SumPart:
		return p.atLeast(grade, p.charges[part])
	}
	var as []weighted
	for _, c := range p.charges[part] {
		if c.weight >= grade {
			as = append(as, weighted{c.literal, 1})
		}
	}
	return p.atLeast(min(grade, 1), as)
}

// exclude forbids the totals that are worse than a value, and those that equal it
// unless ties are to stay. The algebra is one part, or levels or a product of parts.
func (p *program) exclude(v seam.Value, keepTies bool) {
	grades := p.Algebra.Grades(v)
	var noBetter []int
	for k, grade := range grades {
		noBetter = append(noBetter, p.reaches(k, grade))
	}
	if !keepTies {
		p.forbid(noBetter...)
	}
	for k, grade := range grades {
		worse := p.reaches(k, min(grade, algebra.Worst-1)+1)
		if p.Algebra.Structure.Order.Levels {
			p.forbid(append(slices.Clone(noBetter[:k]), worse)...)
		} else if keepTies {
			p.forbid(append(slices.Clone(noBetter), worse)...)
		}
	}
}

// findClingo returns the command that solves a ground program, or nil. clasp is
// clingo's solver alone, and starts sooner.
func findClingo() []string {
	for _, command := range [][]string{{"clasp"}, {"clingo", "--mode=clasp"}} {
		if _, err := exec.LookPath(command[0]); err == nil {
			return command
		}
	}
	return nil
}

// count returns the number of models, up to most. It reports false if clingo gave up.
func (p *program) count(ctx context.Context, clingo []string, most int) (models int, decided bool, err error) {
	const conflicts = 5000
	args := slices.Concat(clingo[1:], []string{"--quiet=2", fmt.Sprint("--models=", most), fmt.Sprint("--solve-limit=", conflicts)})
	cmd := exec.CommandContext(ctx, clingo[0], args...)
	cmd.Stdin = strings.NewReader("asp 1 0 0\n" + p.text.String() + "0\n")
	output, err := cmd.CombinedOutput() // Its exit status is never 0 after an answer.
	found := regexp.MustCompile(`\nModels +: (\d+)(\+?)`).FindSubmatch(output)
	if found == nil || strings.Contains(string(output), "ERROR") {
		return 0, false, fmt.Errorf("clingo: %w: %s", err, output)
	}
	models, err = strconv.Atoi(string(found[1]))
	return models, models == most || len(found[2]) == 0, err
}
