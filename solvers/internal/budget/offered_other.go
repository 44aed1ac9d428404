//go:build !linux

package budget

// offered knows nothing of this system but the size of its addresses.
func offered() int64 { return addressable }
