package analysis

import (
	"context"
	"slices"
	"sync"

	"riglint/analysis/internal/numeric/sparse"
)

// symmetries caches what is known of a model's symmetry.
type symmetries struct {
	pointGroup memo[*PointGroup]
	extrusion  memo[*ExtrusionSymmetry]
}

// memo keeps the first result that is not an error, so that a cancelled request costs the next nothing.
type memo[T any] struct {
	lock  sync.Mutex
	known bool
	value T
}

func (m *memo[T]) get(compute func() (T, error)) (value T, err error) {
	m.lock.Lock()
	defer m.lock.Unlock()
	if !m.known {
		m.value, err = compute()
		m.known = err == nil
	}
	return m.value, err
}

// ScalarCount is the freedoms less the equations and the rigid motions. It is the
// flexes less the redundant equations, and so hides any flex that one of those cancels.
func (f *Facts) ScalarCount() int { return f.Flexes - f.Redundant }

// stressSeed makes the random stress the same on every run.
const stressSeed = 3

// stressed lists, ascending, the constraints that carry a self-stress.
func (f *Facts) stressed(ctx context.Context) (constraints []int) {
	for _, p := range f.parts {
		if p.Stresses() == 0 || ctx.Err() != nil {
			continue
		}
		// A random stress loads every constraint that any stress does.
		stress := sparse.Random(sparse.Seeded(stressSeed), 1, p.system.Rows)[0]
		p.ProjectStresses(stress)
		least := p.Noise * sparse.MaxAbs(stress)
		for e, c := range p.constraints {
			if sparse.MaxAbs(p.system.RowsOf(stress, e)) > least {
				constraints = append(constraints, int(c))
			}
		}
	}
	slices.Sort(constraints)
	return constraints
}
