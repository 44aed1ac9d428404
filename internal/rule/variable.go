package rule

import "strconv"

// Variable takes the values 0 to Size-1, where Size is at least 1.
type Variable struct {
	Name string
	Size int
	// Values names the values. It is nil if they go by their indices.
	Values []string
}

// Label returns the name of a value, or else its index.
func (v *Variable) Label(value int) string {
	if v.Values == nil {
		return strconv.Itoa(value)
	}
	return v.Values[value]
}

// Pin forbids every value of a variable but one.
type Pin struct{ Variable, Value int }
