package analysis

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"riglint/analysis/internal/generic/general"
	"riglint/analysis/internal/numeric/budget"
	"riglint/internal/model"
)

// Persistence says whether a fault of the solved position is there in general position too.
type Persistence = model.Persistence

// The kinds of Persistence. The zero value leaves the question open.
const (
	Always  = model.Always
	Special = model.Special
	Partly  = model.Partly
)

var (
	// ErrUndecided is returned where an exact answer would pass the work budget.
	ErrUndecided = budget.ErrSpent
	// ErrNotApplicable is returned for a model that a question is not about, or that has a conflict.
	ErrNotApplicable = errors.New("the question does not apply to this model")
)

// genericFacts holds the answers that are found only when asked for.
type genericFacts struct {
	// parts holds a *genericPart for each part.
	parts        sync.Map
	dependencies memo[map[*part][]Dependency]
	counts       budgeted[[2]int]
	rigidParts   budgeted[[][]int]
	provedParts  budgeted[[][]int]
	boundedness  budgeted[*Boundedness]
	uniqueness   budgeted[Uniqueness]
}

type genericPart struct {
	rank         budgeted[*general.Part]
	dependencies budgeted[[]Persistence]
	freedoms     budgeted[[]int]
}

// budgeted keeps an answer, or the fact that its budget did not reach.
type budgeted[T any] struct{ memo[outcome[T]] }

type outcome[T any] struct {
	value T
	err   error
}

func (b *budgeted[T]) get(ctx context.Context, find func(*budget.Budget) (T, error)) (T, error) {
	found, err := b.memo.get(func() (outcome[T], error) {
		value, err := find(budget.New(ctx, budget.GenericSteps))
		if errors.Is(err, ErrUndecided) || errors.Is(err, ErrTooLarge) {
			return outcome[T]{err: ErrUndecided}, nil
		}
		return outcome[T]{value: value}, err
	})
	return found.value, cmp.Or(err, found.err)
}

func (f *Facts) inGeneral(ctx context.Context, p *part) (*genericPart, *general.Part, error) {
	if p.limits != nil {
		// Which limits are engaged depends on the position, however general that is.
		return nil, nil, ErrNotApplicable
	}
	entry, _ := f.generic.parts.LoadOrStore(p, &genericPart{})
	known := entry.(*genericPart)
	found, err := known.rank.get(ctx, func(work *budget.Budget) (*general.Part, error) { return general.Analyze(p.Part, work) })
	return known, found, err
}

// GenericCounts returns Flexes and Redundant as they are in general position,
// where only the relations hold, such as incidence, parallelism and tangency.
func (f *Facts) GenericCounts(ctx context.Context) (flexes, redundant int, err error) {
	if !f.Solved || f.Limits != nil {
		return 0, 0, ErrNotApplicable
	}
	counts, err := f.generic.counts.get(ctx, func(work *budget.Budget) ([2]int, error) {
		rank, motions := 0, 0
		for _, p := range f.parts {
			_, found, err := f.inGeneral(ctx, p)
			if err != nil {
				return [2]int{}, err
			}
			rank += found.Rank
			motions += found.Motions
		}
		var err error
		// The parts' motions do not add up: only those that they make together move the whole.
		if len(f.parts) > 1 && motions > 0 {
			motions, err = general.Motions(f.system, f.position, f.RigidMotions, work)
		}
		return [2]int{f.Freedoms - rank - motions, f.Equations - rank}, err
	})
	return counts[0], counts[1], err
}

// DependencyPersistence tells whether constraint c, one of the Dependencies,
// follows from the others in general position too.
func (f *Facts) DependencyPersistence(ctx context.Context, c int) Persistence {
	p := f.partOfConstraint(c)
	own := f.dependenciesByPart()[p]
	k, blamed := slices.BinarySearchFunc(own, c, func(d Dependency, c int) int { return d.Constraint - c })
	if !blamed {
		return model.PersistenceUnknown
	}
	known, found, err := f.inGeneral(ctx, p)
	if err != nil {
		return model.PersistenceUnknown
	}
	answers, err := known.dependencies.get(ctx, func(work *budget.Budget) ([]Persistence, error) { return found.Dependencies(own, work) })
	if err != nil {
		return model.PersistenceUnknown
	}
	return answers[k]
}

func (f *Facts) dependenciesByPart() map[*part][]Dependency {
	byPart, _ := f.generic.dependencies.get(func() (map[*part][]Dependency, error) {
		byPart := map[*part][]Dependency{}
		for _, d := range f.Dependencies {
			p := f.partOfConstraint(d.Constraint)
			byPart[p] = append(byPart[p], d)
		}
		return byPart, nil
	})
	return byPart
}

// MechanismPersistence tells whether one of the Mechanisms moves in general position too.
func (f *Facts) MechanismPersistence(ctx context.Context, mechanism int) Persistence {
	m := &f.Mechanisms[mechanism]
	from := f.sources[mechanism]
	// In general position every first-order motion goes on.
	if m.Verdict == Shaky && from.part.limits == nil {
		return Special
	}
	known, found, err := f.inGeneral(ctx, from.part)
	if err != nil {
		return model.PersistenceUnknown
	}
	if from.group < 0 {
		return model.PersistenceOf(found.Motions, m.Freedoms)
	}
	kept, err := known.freedoms.get(ctx, func(work *budget.Budget) ([]int, error) { return found.Freedoms(from.part.layout.Groups, work) })
	if err != nil || kept[from.group] < 0 {
		return model.PersistenceUnknown
	}
	return model.PersistenceOf(kept[from.group], m.Freedoms)
}

// StaysInCell reports whether the model has a lattice or a cone, and every cycle
// of these bars returns to the cell or sector that it left.
func (f *Facts) StaysInCell(constraints []int) bool {
	return f.Model.Periodic() && general.Closes(f.Model, constraints)
}
