// Package motion decides whether a first-order motion is a real one.
//
// A flex is finite if there is no stress, or if the rank is constant on some
// manifold of positions that it is tangent to: all positions, the symmetric
// ones, or those that a linear push reaches. Failing that, following it is
// evidence. It is shaky if a stress has a definite second-order form.
package motion

import (
	"context"
	"errors"
	"slices"
	"sync"

	"riglint/analysis/internal/rigidity"
	"riglint/analysis/internal/symmetry/extrusion"
	"riglint/internal/model"
)

// Finding is the verdict on one mechanism.
type Finding struct {
	Verdict model.Verdict
	Proof   model.Proof
	// Block holds the motions that are proved shaky: all of them, some, or nil for none.
	Block *Block
}

// Judgement is what is known of one connected part beyond first order.
type Judgement struct {
	// Groups has one finding for each group of the layout.
	Groups []Finding
	// WholeBlock holds the part's rigid motions that its supports block, and Whole judges the others.
	Whole      Finding
	WholeBlock *Block
	// Local tells for each dependent row whether it is locally redundant.
	Local []bool
}

// workBudget bounds the floating-point work of each kind of argument on one
// part, beyond what a few factorisations of it cost.
const workBudget = 6e9

var errBudget = errors.New("work budget spent")

type judge struct {
	*Judgement
	ctx         context.Context
	part        *rigidity.Part
	layout      *rigidity.Layout
	dependence  *rigidity.Dependence
	forms       *forms
	formsSought bool
	extruded    func() (*extrusion.Symmetry, error)
	// rounded is set once a form has been put down to the tolerance.
	rounded bool
	// factorWork is the cost of one factorisation, and budget what the current argument has left.
	factorWork, budget float64
}

func (j *judge) spend(work float64) error {
	if j.budget -= work; j.budget < 0 {
		return errBudget
	}
	return j.ctx.Err()
}

// Judge decides each mechanism of a part, and which of its dependencies are locally redundant.
func Judge(ctx context.Context, p *rigidity.Part, layout *rigidity.Layout, dependence *rigidity.Dependence) (*Judgement, error) {
	open := Finding{Verdict: model.Unknown, Proof: model.Undecided}
	j := &judge{ctx: ctx, part: p, layout: layout, dependence: dependence, Judgement: &Judgement{
		Groups: slices.Repeat([]Finding{open}, len(layout.Groups)), Whole: open, Local: make([]bool, len(dependence.Rows)),
	}}
	if len(p.Rigid) == 0 || !p.Supported() || p.SupportsAreIndependent() {
		j.Whole = Finding{Verdict: model.Finite, Proof: model.NoStress}
	}
	if p.Blurred {
		return j.Judgement, nil
	}
	if p.Stresses() == 0 || !j.anyOpen() {
		j.smooth(model.NoStress)
		return j.Judgement, nil
	}
	structure, err := p.System.Structure()
	if err != nil {
		return nil, err
	}
	j.factorWork = structure.Work() + 2000*float64(p.System.Rows+50)
	j.extruded = sync.OnceValues(func() (*extrusion.Symmetry, error) { return extrusion.Find(ctx, p.System, p.Position) })
	spent := false
	for _, argument := range []func() error{
		j.unstressedGroups, j.regularPoint, j.regularGroups, j.wholeExtrusion, j.tautWebs, j.secondOrder,
		j.partExtrusion, j.symmetricPositions, j.linearPush, j.localRedundancy, j.followEach, j.secondOrder, j.spareBlockers,
	} {
		j.budget = workBudget + 20*j.factorWork
		err := argument()
		if spent = spent || errors.Is(err, errBudget); err != nil && !errors.Is(err, errBudget) {
			return nil, err
		}
	}
	for _, finding := range j.findings() {
		if finding.Verdict == model.Unknown && spent {
			finding.Proof = model.OverBudget
		}
	}
	return j.Judgement, nil
}

func (j *judge) findings() []*Finding {
	all := []*Finding{&j.Whole}
	for g := range j.Groups {
		all = append(all, &j.Groups[g])
	}
	return all
}

func (j *judge) anyOpen() bool { return j.Whole.Verdict == model.Unknown || len(j.openGroups()) > 0 }

func (j *judge) openGroups() (open []int) {
	for g, finding := range j.Groups {
		if finding.Verdict == model.Unknown {
			open = append(open, g)
		}
	}
	return open
}

func (f *Finding) moves(proof model.Proof) {
	if f.Verdict == model.Unknown {
		f.Verdict, f.Proof = model.Finite, proof
	}
}

// smooth records that the solutions nearby are a manifold of the kernel's
// dimension. Every motion is then finite, and every dependent row holds on it.
func (j *judge) smooth(proof model.Proof) {
	for _, finding := range j.findings() {
		finding.moves(proof)
	}
	for k := range j.Local {
		j.Local[k] = true
	}
}

func (j *judge) isSmooth() bool { return !slices.Contains(j.Local, false) }

// unstressedGroups finds the groups whose own equations are independent while all else is held.
func (j *judge) unstressedGroups() error {
	for g, group := range j.layout.Groups {
		if group.Freedoms == len(group.Columns)-len(j.part.Rows(group.Equations)) {
			j.Groups[g].moves(model.NoStress)
		}
	}
	return nil
}
