// Package budget limits an algorithm by the steps it takes and not by the
// clock, so that it gives up on the same inputs on every machine.
//
// It is also the home of the limits, one file a theory, so that they can be
// weighed against each other. What a single step costs is stated by the
// algorithm that takes it, in units of about one arithmetic operation.
package budget

import (
	"context"
	"errors"
	"math"
)

// ErrSpent says that the answer needs more steps than were allowed.
var ErrSpent = errors.New("work budget spent")

// pollEvery is the number of steps between two looks at the context. A look may
// take a lock, and this many steps still pass in well under a millisecond.
const pollEvery = 1 << 16

// Budget counts steps. It is for one goroutine.
type Budget struct {
	ctx                    context.Context
	limit, spent, nextPoll int64
	err                    error
}

// New allows so many steps, or fewer if ctx ends first.
func New(ctx context.Context, steps int64) *Budget {
	return &Budget{ctx: ctx, limit: steps}
}

// Unlimited only counts.
func Unlimited() *Budget { return New(context.Background(), math.MaxInt64) }

// Spend records steps.
func (b *Budget) Spend(steps int) { b.spent += int64(steps) }

// SpendFlops records an estimate of floating-point work, at one step an operation.
func (b *Budget) SpendFlops(flops float64) { b.spent += int64(flops) }

// Spent is the number of steps so far.
func (b *Budget) Spent() int64 { return b.spent }

// Left is the number of steps that may still be taken.
func (b *Budget) Left() int64 { return max(0, b.limit-b.spent) }

// Err is ErrSpent, the context's error or nil. Once it is not nil it stays
// so, and whatever was computed under the budget may be incomplete.
func (b *Budget) Err() error {
	switch {
	case b.err != nil:
	case b.spent > b.limit:
		b.err = ErrSpent
	case b.spent >= b.nextPoll:
		b.nextPoll = b.spent + pollEvery
		b.err = b.ctx.Err()
	}
	return b.err
}

// Context is the budget's context, for work that was paid for in advance.
func (b *Budget) Context() context.Context { return b.ctx }
