package analysis

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/crash"
	"riglint/internal/model"
)

// ErrTooLarge is returned for a model whose factorisation would pass the limit on fill.
var ErrTooLarge = sparse.ErrTooDense

type progressKey struct{}

// WithProgress returns a context under which Analyze names each stage as it
// starts it. The function may be called from several goroutines.
func WithProgress(ctx context.Context, report func(stage string)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

func announce(ctx context.Context, stage string) {
	if report, ok := ctx.Value(progressKey{}).(func(string)); ok {
		report(stage)
	}
}

// Analyze solves a model and finds what its rigidity matrix says there.
func Analyze(ctx context.Context, m *Model) (*Facts, error) {
	f := &Facts{Model: m, Solved: true}
	f.system, f.drawn = equations.New(m)
	f.Freedoms, f.Equations = f.system.Columns, f.system.Rows
	f.split()
	announce(ctx, "solving")
	if err := f.eachPart(ctx, func(p *part) error { return p.solve(ctx) }); err != nil {
		return nil, err
	}
	f.gatherPosition()
	if !f.Solved {
		f.gatherLimits()
		return f, nil
	}
	near := rigidity.NearFraction * f.median
	announce(ctx, "finding the rank")
	if err := f.eachPart(ctx, func(p *part) error { return p.rankWithLimits(ctx, near) }); err != nil {
		return nil, err
	}
	announce(ctx, "judging the motions")
	if err := f.eachPart(ctx, func(p *part) error { return p.judge(ctx, near) }); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(f.parts, func(p *part) bool { return p.snapped }) {
		f.gatherPosition()
	}
	f.gatherLimits()
	f.count()
	f.gatherMechanisms()
	f.gatherDependencies()
	f.proveByCircuits(ctx)
	f.gatherWeaknesses()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return f, nil
}

// split makes the connected parts. A model of one part shares its system with it.
func (f *Facts) split() {
	geometries, constraints := f.system.Components(nil)
	f.parts = make([]*part, len(geometries))
	f.partOf = make([]int32, len(f.system.Geometries))
	for k := range geometries {
		p := &part{geometries: geometries[k], constraints: constraints[k], system: f.system, position: f.drawn}
		if len(geometries) > 1 {
			p.system, p.position = f.system.Restrict(f.drawn, geometries[k], constraints[k])
		}
		f.parts[k] = p
		for _, g := range geometries[k] {
			f.partOf[g] = int32(k)
		}
	}
}

// eachPart runs one stage on every part, on as many goroutines as there are processors.
func (f *Facts) eachPart(ctx context.Context, work func(*part) error) error {
	var next atomic.Int64
	var group crash.Group
	for range min(runtime.GOMAXPROCS(0), len(f.parts)) {
		group.Go(func() error {
			for ctx.Err() == nil {
				k := int(next.Add(1)) - 1
				if k >= len(f.parts) {
					break
				}
				if err := work(f.parts[k]); err != nil {
					return err
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// gatherPosition puts the parts' positions and conflicts together.
func (f *Facts) gatherPosition() {
	f.position = slices.Clone(f.drawn)
	f.median = f.system.Typical
	moved := false
	for _, p := range f.parts {
		f.system.Insert(f.position, p.geometries, p.system, p.position)
		f.Conflicts = append(f.Conflicts, p.conflicts...)
		moved = moved || p.moved
	}
	if moved {
		f.median = f.system.MedianLength(f.position)
	}
	if moved && len(f.parts) > 1 {
		// The solver settled only the systems of the parts.
		f.system.Settle(f.position)
	}
	f.Solved = len(f.Conflicts) == 0
	slices.SortFunc(f.Conflicts, func(a, b model.Conflict) int { return a.Blamed() - b.Blamed() })
}

func (f *Facts) count() {
	for _, p := range f.parts {
		f.Rank += p.Rank
		f.RigidMotions += len(p.Rigid)
	}
	if len(f.parts) > 1 {
		// A rigid motion of one part against another is a flex of the model.
		f.RigidMotions = min(f.RigidMotions, len(rigidity.AllowedMotions(f.system, f.position)))
	}
	f.Flexes = f.Freedoms - f.Rank - f.RigidMotions
	f.Redundant = f.Equations - f.Rank
}

// pick turns a part's own indices into the model's.
func pick(indices, local []int32) []int {
	picked := make([]int, len(local))
	for k, i := range local {
		picked[k] = int(indices[i])
	}
	return picked
}
