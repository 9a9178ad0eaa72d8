// Package crash confines a panic to the file or the request that caused it.
//
// A panic stays a panic until it reaches whoever can name that file or request.
// An error would not do on the way there: many callers rightly take one to mean
// "undecided" and go on, and a crash would then pass for a verdict.
package crash

import (
	"fmt"
	"runtime/debug"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Error is a recovered panic.
type Error struct {
	Value any
	// Stack is that of the goroutine on which the panic began.
	Stack []byte
}

func (e *Error) Error() string { return fmt.Sprintf("internal error: %v", e.Value) }

// Format adds the stack for the verb %+v.
func (e *Error) Format(f fmt.State, _ rune) {
	_, _ = fmt.Fprint(f, e.Error())
	if f.Flag('+') {
		_, _ = fmt.Fprintf(f, "\n%s", e.Stack)
	}
}

// recovered wraps what recover gave, unless a Group has done so already.
func recovered(value any) *Error {
	if passedOn, ok := value.(*Error); ok {
		return passedOn
	}
	return &Error{Value: value, Stack: debug.Stack()}
}

// Guard runs work, and turns a panic in it into an *Error.
func Guard(work func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = recovered(value)
		}
	}()
	return work()
}

// GuardValue is Guard for work that has a result, which is zero after a panic.
func GuardValue[T any](work func() (T, error)) (result T, err error) {
	err = Guard(func() error {
		result, err = work()
		return err
	})
	return result, err
}

// Group runs tasks side by side, and passes a panic in one of them on to the
// caller of Wait. On a bare goroutine it would be out of reach of any Guard,
// and end the process. The zero value is ready for use.
type Group struct {
	tasks      errgroup.Group
	firstPanic atomic.Pointer[Error]
}

// SetLimit makes Go wait while n tasks are running.
func (g *Group) SetLimit(n int) { g.tasks.SetLimit(n) }

// Go starts a task on a goroutine of its own.
func (g *Group) Go(task func() error) {
	g.tasks.Go(func() error {
		defer func() {
			if value := recover(); value != nil {
				g.firstPanic.CompareAndSwap(nil, recovered(value))
			}
		}()
		return task()
	})
}

// Wait waits for every task. It panics if one did, and else returns the first error.
func (g *Group) Wait() error {
	err := g.tasks.Wait()
	if cause := g.firstPanic.Load(); cause != nil {
		panic(cause)
	}
	return err
}
