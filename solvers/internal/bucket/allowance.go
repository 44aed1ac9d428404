package bucket

import (
	"context"
	"errors"
	"sync/atomic"
)

// ErrEffort says that an [Allowance] has run out.
var ErrEffort = errors.New("the fronts are too large for the effort allowed")

// Allowance is a context that also ends once merging large fronts has taken some
// effort. Nothing tells beforehand how large the fronts of an elimination will be.
// Only Err tells that it has ended.
type Allowance struct {
	context.Context
	spent atomic.Int64
	limit int64
}

// Allow returns a context that allows that much effort.
func Allow(ctx context.Context, effort int64) *Allowance {
	return &Allowance{Context: ctx, limit: effort}
}

// Spent returns the effort so far.
func (a *Allowance) Spent() int64 { return a.spent.Load() }

// Err implements [context.Context].
func (a *Allowance) Err() error {
	if err := a.Context.Err(); err != nil || a.Spent() <= a.limit {
		return err
	}
	return ErrEffort
}
