package templates

import "github.com/monoidgen/monoidgen/internal/text/literal"

// parseValue reads a JSON literal, such as String returns. The literal
// "forbidden", with its quotes, reads as bottom.
func parseValue(text string) (valueType, error) { return literal.Parse(valueName, text, readValue) }

// MarshalJSON returns the JSON literal of a.
func (a valueType) MarshalJSON() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalJSON reads a literal as [parseValue] does. On an error, and for
// null, it leaves a as it was.
func (a *valueType) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	v, err := parseValue(string(data))
	if err == nil {
		*a = v
	}
	return err
}
