package content

import (
	"context"
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"
)

// The limits on a file. docs/formats.md states them.
const (
	// MaxBytes bounds the text of a file, once unpacked.
	MaxBytes = 1 << 31
	// MaxVariables bounds the number of variables, and MaxDomain their sizes.
	MaxVariables = 1 << 25
	MaxDomain    = 1 << 24
	// MaxFunctions bounds the number of functions or clauses.
	MaxFunctions = 1 << 28
	// MaxEntries bounds a dense table, and the tuples of a sparse one.
	MaxEntries = 1 << 28
	// MaxPlaces bounds the decimal places of a cost.
	MaxPlaces = 18
)

// ErrMemory is the cause of every error that a larger budget would mend.
var ErrMemory = errors.New("the problem does not fit in the memory budget")

// ErrFormat is the cause of the error for a file of unknown format.
var ErrFormat = errors.New("the name does not tell the format")

// Meter keeps work within a memory budget and a context.
type Meter struct {
	ctx          context.Context
	budget, used int64
	unpolled     int64
}

// NewMeter returns a meter for a budget of which some is already used.
func NewMeter(ctx context.Context, budget, used int64) Meter {
	return Meter{ctx: ctx, budget: budget, used: used}
}

// Charge accounts for memory that is about to be allocated.
func (m *Meter) Charge(bytes int64) error {
	if m.used += bytes; m.used > m.budget {
		return m.exceeded()
	}
	return m.Work(bytes)
}

// Release returns memory to the budget.
func (m *Meter) Release(bytes int64) { m.used -= bytes }

// Work notes that some bytes were processed, and now and then returns the
// context's error.
func (m *Meter) Work(bytes int64) error {
	if m.unpolled += bytes; m.unpolled < 1<<16 {
		return nil
	}
	m.unpolled = 0
	return m.ctx.Err()
}

func (m *Meter) exceeded() error {
	err := fmt.Errorf("%w of %s", ErrMemory, humanize.IBytes(uint64(m.budget)))
	if m.used-m.budget < m.budget/8 {
		return err // The need is not known, only that it is more.
	}
	return fmt.Errorf("%w: reading it takes %s or more", err, humanize.IBytes(uint64(m.used)))
}
