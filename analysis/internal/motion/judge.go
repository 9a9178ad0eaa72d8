// Package motion decides whether a first-order motion is a real one.
//
// A flex is finite if there is no stress, or if the rank is constant on some
// manifold of positions that it is tangent to: all positions, the symmetric
// ones, or those that a linear push reaches. Failing that, following it is
// evidence. It is shaky if the stress forms have no common zero, or if it is the
// only flex and is blocked at some higher order. Either must hold at every
// position that is as good a solution as the one reached.
//
// Each such argument is a method of judge that decides what it can and leaves
// the rest open. Judge tries them in turn, each with a work budget of its own.
package motion

import (
	"context"
	"errors"
	"slices"
	"sync"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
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
	// Local tells for each dependent row whether it is proved locally redundant.
	Local []bool
	// stilled marks those that are so only because other dependent rows hold the part still.
	stilled []bool
	// Prestress is a proper stress that blocks all the stressed flexes at once. It is nil unless a limit bears one.
	Prestress []float64
}

// wholePart stands for the part as a whole, in place of the index of a group.
const wholePart = -1

// The seeds of the random choices, one for each use, so that no two share a vector.
const (
	seedRegularPoint = iota + 1
	seedRegularGroups
	seedPinnings
	seedPush
	seedSymmetric
	seedDirections
	seedEverything
	seedPieces
	seedSite
	// seedSpaces is the first of as many as it takes.
	seedSpaces = 100
)

// Evaluating and ordering a row takes as long as about rowFlops operations of a
// factorisation, and setting one up as long as setupRows rows. Both are empirical.
const rowFlops, setupRows = 2000, 50

func factorFlopsOf(plan *sparse.Structure, s *equations.System) float64 {
	return plan.Work() + rowFlops*float64(s.Rows+setupRows)
}

// judge is the state of the arguments on one part.
type judge struct {
	*Judgement
	ctx        context.Context
	part       *rigidity.Part
	layout     *rigidity.Layout
	dependence *rigidity.Dependence
	// limits is nil without cables or struts. limitedOnce is nil until an argument needs it.
	limits      *Limits
	limitedOnce *limited
	// isManifold is set once the solutions nearby are proved to be a manifold of the kernel's dimension.
	isManifold bool
	// forms is nil until the second-order test has found them.
	forms *stressForms
	// whole is the part as a site. It is nil until an argument needs it.
	whole    *site
	extruded func() (*extrusion.Symmetry, error)
	// rounded is set once a stress form has been put down to the tolerance.
	rounded bool
	// work is the budget of the current argument, and factorFlops the cost of one factorisation.
	work        *budget.Budget
	factorFlops float64
}

// allow starts a budget of so many floating-point operations.
func (j *judge) allow(flops float64) { j.work = budget.New(j.ctx, int64(flops)) }

// spend charges the current budget, and returns the reason to stop if there is one.
func (j *judge) spend(flops float64) error {
	j.work.SpendFlops(flops)
	return j.work.Err()
}

// Judge decides each mechanism of a part, and which of its dependencies are locally redundant.
func Judge(ctx context.Context, p *rigidity.Part, layout *rigidity.Layout, dependence *rigidity.Dependence) (*Judgement, error) {
	return JudgeWithin(ctx, p, layout, dependence, nil)
}

// JudgeWithin is Judge for a part with limits, which a motion may leave but not pass.
func JudgeWithin(ctx context.Context, p *rigidity.Part, layout *rigidity.Layout, dependence *rigidity.Dependence, limits *Limits) (*Judgement, error) {
	open := Finding{Verdict: model.Unknown, Proof: model.Undecided}
	j := &judge{ctx: ctx, part: p, layout: layout, dependence: dependence, limits: limits, Judgement: &Judgement{
		Groups: slices.Repeat([]Finding{open}, len(layout.Groups)),
		Whole:  open,
		Local:  make([]bool, len(dependence.Rows)),
	}}
	if len(p.Rigid) == 0 || !p.Supported() || p.SupportsAreIndependent() {
		j.Whole.moves(model.NoStress)
	}
	if p.Blurred {
		// Every argument starts from the rank, which is only an estimate here.
		return j.Judgement, nil
	}
	if p.Stresses() == 0 || !j.anyOpen() {
		// Independent equations define a manifold, by the implicit function theorem.
		j.smooth(model.NoStress)
		return j.Judgement, nil
	}
	err := j.argue()
	if err != nil {
		return nil, err
	}
	return j.Judgement, nil
}

// arguments lists the proofs, roughly from cheap to dear, and then the evidence.
func (j *judge) arguments() []func() error {
	return []func() error{
		j.unstressedGroups,
		j.regularPoint,
		j.regularGroups,
		j.wholeExtrusion,
		j.planarPositions,
		j.tautWebs,
		j.secondOrder,
		j.partExtrusion,
		j.piecesOfALargePart,
		j.symmetricBodies,
		j.symmetricPositions,
		j.linearPush,
		j.hingedPieces,
		j.piecesOfASmallPart,
		j.secondOrderOnFaintForms,
		j.secondOrderOnFaintDirections,
		j.higherOrder,
		j.respectSlack,
		j.blockedBySlack,
		j.buckling,
		j.followIndependentRows,
		j.followEach,
		j.secondOrderOnTheRest,
		j.finiteGroups,
		j.spannedRows,
		j.everyMotion,
		j.spareBlockers,
	}
}

// argue tries every argument. One that spends its budget only gives way to the next.
func (j *judge) argue() error {
	s := j.part.System
	structure, err := s.Structure()
	if err != nil {
		return err
	}
	j.factorFlops = factorFlopsOf(structure, s)
	j.extruded = sync.OnceValues(func() (*extrusion.Symmetry, error) { return extrusion.Find(j.ctx, s, j.part.Position) })
	spent := false
	for _, argument := range j.arguments() {
		j.allow(budget.MotionArgument + budget.MotionFactorisations*j.factorFlops)
		err := argument()
		if errors.Is(err, budget.ErrSpent) {
			spent = true
		} else if err != nil {
			return err
		}
	}
	for _, finding := range j.findings() {
		if finding.Verdict == model.Unknown && spent {
			finding.Proof = model.OverBudget
		}
	}
	return nil
}

func (j *judge) findings() []*Finding {
	all := []*Finding{&j.Whole}
	for g := range j.Groups {
		all = append(all, &j.Groups[g])
	}
	return all
}

// finding returns that of a group, or of wholePart.
func (j *judge) finding(group int) *Finding {
	if group == wholePart {
		return &j.Whole
	}
	return &j.Groups[group]
}

func (j *judge) anyOpen() bool { return j.Whole.Verdict == model.Unknown || len(j.openGroups()) > 0 }

// openGroups returns the groups that no argument has decided.
func (j *judge) openGroups() (open []int) {
	for g, finding := range j.Groups {
		if finding.Verdict == model.Unknown {
			open = append(open, g)
		}
	}
	return open
}

// moves records a finite motion, unless an earlier argument has decided.
func (f *Finding) moves(proof model.Proof) {
	if f.Verdict == model.Unknown {
		f.Verdict = model.Finite
		f.Proof = proof
	}
}

func shakyBy(block *Block) Finding {
	return Finding{Verdict: model.Shaky, Proof: block.Proof, Block: block}
}

// smooth records that the solutions nearby are a manifold of the kernel's
// dimension. Every motion is then finite, and every dependent row holds on it.
func (j *judge) smooth(proof model.Proof) {
	for _, finding := range j.findings() {
		finding.moves(proof)
	}
	j.isManifold = j.isManifold || !proof.IsEvidence()
	// Where the position is singular only within the tolerance, ranks are compared with
	// a margin, in which a row that locks the part by a little more could hide.
	if proof.IsEvidence() || proof != model.NoStress && j.part.Dropped > roundedZero {
		return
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
