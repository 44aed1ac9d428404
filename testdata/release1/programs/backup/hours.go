package main

// Hours is how long a restore takes. Restores run side by side, so the longest counts.
type Hours uint8

// HoursIdentity is no wait.
func HoursIdentity() Hours { return 0 }

// HoursTop is the best wait.
func HoursTop() Hours { return 0 }

// HoursBottom is a restore that never ends.
func HoursBottom() Hours { return 255 }

// Leq reports whether a is no shorter than b.
func (a Hours) Leq(b Hours) bool { return a >= b }

// Combine returns the longer wait.
func (a Hours) Combine(b Hours) Hours { return max(a, b) }

// Join returns the shorter wait.
func (a Hours) Join(b Hours) Hours { return min(a, b) }

// Residual returns the shortest wait that, beside b, is no shorter than a.
func (a Hours) Residual(b Hours) Hours {
	if b >= a {
		return 0
	}
	return a
}

// IsCollapsing reports whether a hides the difference between shorter waits.
func (a Hours) IsCollapsing() bool { return a != 0 }
