package keyword

import (
	"fmt"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/internal/rule"
)

// arithmetic is a function of the indices x and y of two variables' values.
// Equal ones share a table.
type arithmetic struct {
	keyword      string
	sizeX, sizeY int64
	numbers      [4]int64
	penalties    [2]int64
}

func (f *Functions) addArithmetic(name string, scope []int, keyword string, p Params) error {
	if len(scope) != 2 {
		return p.Refuse(fmt.Errorf("the keyword function %s takes 2 variables, not %d", keyword, len(scope)))
	}
	a := arithmetic{keyword: keyword, sizeX: int64(f.b.Variables[scope[0]].Size), sizeY: int64(f.b.Variables[scope[1]].Size)}
	if err := a.read(p); err != nil {
		return err
	}
	table, made := f.tables[a]
	if !made {
		var err error
		if table, err = f.tabulate(&a, scope); err != nil {
			return p.Refuse(err)
		}
		if f.tables == nil {
			f.tables = map[arithmetic]int{}
		}
		f.tables[a] = table
	}
	return p.Refuse(f.b.AddFunction(name, scope, table))
}

func (a *arithmetic) read(p Params) (err error) {
	numbers, penalties := []string{"cst", "delta"}, []string(nil)
	switch a.keyword {
	case "disj":
		numbers, penalties = []string{"cstx", "csty"}, []string{"penalty"}
	case "sdisj":
		numbers, penalties = []string{"cstx", "csty", "xinfty", "yinfty"}, []string{"costx", "costy"}
	}
	for i, name := range numbers {
		if a.numbers[i], err = p.Int(name); err != nil {
			return err
		}
		if max(a.numbers[i], -a.numbers[i]) > rule.MaxWeight {
			return p.Refuse(fmt.Errorf("the parameter %s is beyond the limit of 2^60", name))
		}
	}
	for i, name := range penalties {
		if a.penalties[i], err = p.Penalty(name); err != nil {
			return err
		}
	}
	return nil
}

func (f *Functions) tabulate(a *arithmetic, scope []int) (int, error) {
	values, size, err := f.b.Dense(scope)
	if err != nil {
		return 0, err
	}
	unit := f.b.Scale.Unit()
	for x := range a.sizeX {
		for y := range a.sizeY {
			cost, ok := a.cost(x, y, unit)
			if !ok {
				return 0, fmt.Errorf("a cost of the keyword function %s overflows 63 bits", a.keyword)
			}
			if err := f.b.Work(8); err != nil {
				return 0, err
			}
			values = f.b.Append(values, size, cost)
		}
	}
	return f.b.AddTable(content.Table{Rule: rule.Table{}, Values: values}), nil
}

// cost returns the cost of a pair of values, or false if it overflows.
func (a *arithmetic) cost(x, y, unit int64) (int64, bool) {
	var gap int64
	switch cst := a.numbers[0]; a.keyword {
	case "disj":
		if a.apart(x, y) {
			return 0, true
		}
		return a.penalties[0], true
	case "sdisj":
		return a.special(x, y)
	case ">=":
		gap = y + cst - x
	case ">":
		gap = y + cst + 1 - x
	case "<=":
		gap = x - cst - y
	case "<":
		gap = x - cst + 1 - y
	default:
		gap = max(y+cst-x, x-y-cst)
	}
	if gap > a.numbers[1] {
		return content.Forbidden, true
	}
	return content.Multiply(max(gap, 0), unit)
}

func (a *arithmetic) apart(x, y int64) bool { return x >= y+a.numbers[1] || y >= x+a.numbers[0] }

// special is sdisj: two tasks do not overlap, unless one is put off to its last
// value at a cost.
func (a *arithmetic) special(x, y int64) (int64, bool) {
	lastX, lastY := a.numbers[2], a.numbers[3]
	if x > lastX || y > lastY || x < lastX && y < lastY && !a.apart(x, y) {
		return content.Forbidden, true
	}
	var costX, costY int64
	if x == lastX {
		costX = a.penalties[0]
	}
	if y == lastY {
		costY = a.penalties[1]
	}
	if max(costX, costY) == content.Forbidden {
		return content.Forbidden, true
	}
	return content.Add(costX, costY)
}
