package motion

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/quadratic"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

// In cubes of a matrix's side, eigenFlops is the cost of its eigenvectors, and
// restrictFlops that of squaring one form and restricting it to some of them.
const eigenFlops, restrictFlops = 12, 6

// faintness is how far under the rough bound on its noise a form is still put to the
// sharp bounds. It is empirical: anything fainter fails them, and only costs time.
const faintness = 10

// secondOrder tries to block all the open mechanisms at once, and then each by
// itself. A motion can start only along a common zero of the stress forms. There is
// none if one form is definite, and with few flexes that can be shown without
// such a form (prestress stability and second-order rigidity, after Connelly and Whiteley).
func (j *judge) secondOrder() error {
	if !j.anyOpen() {
		return nil
	}
	var err error
	j.forms, err = j.findForms(j.roundingExplains)
	if err != nil {
		return err
	}
	return j.blockEach()
}

// secondOrderOnFaintForms tries again with the forms that were put down to rounding.
// That was by a rough bound, so that they could not spoil a proof by the others.
// One of them may yet stand the sharp bounds that every proof is held against.
func (j *judge) secondOrderOnFaintForms() error {
	if !j.anyOpen() || j.forms == nil || !j.forms.faint {
		return nil
	}
	all, err := j.findForms(func(float64) bool { return false })
	if err != nil {
		return err
	}
	clearer := j.forms
	before := j.verdicts()
	j.forms = all
	err = j.blockEach()
	if slices.Equal(before, j.verdicts()) {
		j.forms = clearer
	}
	return err
}

// secondOrderOnFaintDirections does the same for the flexes on which a form is too
// small for the rough bound, as the long waves of a rounded string are. It takes only
// a proof for all the flexes of a space, since the sharp bounds cannot tell where a
// form ends: they only confirm that it is positive.
func (j *judge) secondOrderOnFaintDirections() error {
	isRounded := j.part.Dropped > roundedZero && j.formNoise() > faintness*curvatureError
	if !j.anyOpen() || j.forms == nil || len(j.forms.basis) == 0 || !isRounded {
		return nil
	}
	rough := j.forms.noise
	j.forms.noise /= faintness
	defer func() { j.forms.noise = rough }()
	for _, sp := range j.forms.spaces {
		if j.finding(sp.group).Verdict != model.Unknown {
			continue
		}
		t, err := j.newTrial([]*space{sp})
		if err == nil && t.pencil.Order() == len(sp.basis) {
			_, err = j.blockBy(t)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (j *judge) verdicts() (verdicts []model.Verdict) {
	for _, finding := range j.findings() {
		verdicts = append(verdicts, finding.Verdict)
	}
	return verdicts
}

// blockEach tries all the spaces at once, and then each by itself.
func (j *judge) blockEach() error {
	if len(j.forms.basis) == 0 {
		return nil
	}
	spaces := j.forms.spaces
	blocked, err := j.block(spaces)
	if blocked || err != nil || len(spaces) == 1 {
		return err
	}
	for _, sp := range spaces {
		_, err := j.block([]*space{sp})
		if err != nil {
			return err
		}
	}
	return nil
}

// secondOrderOnTheRest tries again once some mechanisms are known to move. They
// spoiled the test of all at once, and the others may only be blocked together.
func (j *judge) secondOrderOnTheRest() error {
	if !j.anyOpen() || j.forms == nil || len(j.forms.basis) == 0 {
		return nil
	}
	rest := slices.DeleteFunc(slices.Clone(j.forms.spaces), func(sp *space) bool {
		return sp.group != wholePart && j.Groups[sp.group].Verdict == model.Finite
	})
	if len(rest) == len(j.forms.spaces) || len(rest) < 2 {
		return nil
	}
	_, err := j.block(rest)
	return err
}

// trial is the stress forms that are zero outside some spaces, on the motions of
// those spaces that any of the forms can see.
type trial struct {
	spaces []*space
	// forms is an orthonormal basis, and pencil has them on the directions seen.
	forms  [][]float64
	pencil quadratic.Pencil
	// seen has those directions as columns, for each space. It is nil where there is none.
	seen []*mat.Dense
	// stress is the one that all the witnesses share, where it had to be a proper one.
	stress []float64
}

// block proves, if it can, that no motion starts along what the stresses see of the targets.
func (j *judge) block(targets []*space) (bool, error) {
	t, err := j.newTrial(targets)
	if err != nil {
		return false, err
	}
	return j.blockBy(t)
}

// blockBy records a block on what a trial sees, if that can be proved.
func (j *judge) blockBy(t *trial) (bool, error) {
	if t.pencil.Order() == 0 {
		return false, nil
	}
	witnesses, proof, err := j.certify(t)
	if witnesses == nil {
		return false, err
	}
	firm, err := j.isFirm(t, witnesses)
	if err != nil {
		return false, err
	}
	if !firm {
		// The form may be zero in the model that was meant, so following allows for rounding.
		j.rounded = true
		return false, nil
	}
	if len(t.spaces) == len(j.forms.spaces) {
		j.Prestress = t.stress
	}
	charges := j.chargeCircuits(t.spaces)
	for n, sp := range t.spaces {
		if t.seen[n] != nil {
			j.record(sp, t.seen[n], charges[n], proof)
		}
	}
	return true, nil
}

func (j *judge) newTrial(targets []*space) (*trial, error) {
	forms, err := j.confinedTo(targets)
	t := &trial{spaces: targets, forms: forms, seen: make([]*mat.Dense, len(targets))}
	if err != nil || len(forms) == 0 {
		return t, err
	}
	for n, sp := range targets {
		side := len(sp.basis)
		err := j.spend(float64((eigenFlops + restrictFlops*len(forms)) * side * side * side))
		if err != nil {
			return nil, err
		}
		blocks := make([][]float64, len(forms))
		for k, form := range forms {
			blocks[k] = sp.of(form)
		}
		t.seen[n] = visibleDirections(blocks, side, noiseMargin*j.forms.noise)
		if t.seen[n] != nil {
			t.pencil.AddBlock(blocks, t.seen[n])
		}
	}
	return t, nil
}

// certify shows that the forms have no common zero at the solved position. It
// returns the witnesses on which that rests least firmly, or nil.
func (j *judge) certify(t *trial) ([]quadratic.Witness, model.Proof, error) {
	if j.needsSigns() {
		witnesses, err := j.certifySigned(t)
		return witnesses, model.SecondOrder, err
	}
	pencil := &t.pencil
	margin := noiseMargin * j.forms.noise
	witnesses, err := pencil.Definite(margin, j.affordableWitnesses(), j.work)
	// One form that is not definite has a zero.
	if witnesses != nil || err != nil || len(pencil.Forms) == 1 || pencil.Order() > budget.MotionSubdividedFlexes {
		return witnesses, model.SecondOrder, err
	}
	// To run out of cells leaves this trial open, and must not starve the next.
	cells := budget.New(j.ctx, budget.MotionSubdivision)
	// It gives up at a direction within twice this, and the witnesses are tested besides.
	witnesses, _ = pencil.NoCommonZero(j.forms.noise, cells)
	return witnesses, model.NoCommonZero, j.spend(float64(cells.Spent()))
}

func (j *judge) affordableWitnesses() int {
	return int((budget.MotionWitnessFactorisations + budget.MotionWitnesses/j.factorFlops) / (resistanceSolves * solveShare))
}

// confinedTo returns an orthonormal basis of the forms that are zero outside the targets.
func (j *judge) confinedTo(targets []*space) ([][]float64, error) {
	basis := j.forms.basis
	if len(targets) == len(j.forms.spaces) {
		return basis, nil
	}
	err := j.spend(2 * deflateFlops * float64(len(basis)*len(basis)*len(basis[0])))
	if err != nil {
		return nil, err
	}
	forms := make([][]float64, len(basis))
	outside := make([][]float64, len(basis))
	for k, form := range basis {
		forms[k] = slices.Clone(form)
		outside[k] = slices.Clone(form)
		for _, sp := range targets {
			clear(sp.of(outside[k]))
		}
	}
	return sparse.Span(vanishing(forms, outside, noiseMargin*j.forms.noise), 0), nil
}

// visibleDirections returns, as columns, a basis of the complement of the motions
// that some symmetric matrices are all blind to. Those are the kernel of the sum
// of their squares. It is nil if they see nothing.
func visibleDirections(matrices [][]float64, side int, noise float64) *mat.Dense {
	if side == 0 {
		return nil
	}
	squares := mat.NewSymDense(side, nil)
	for _, matrix := range matrices {
		if sparse.MaxAbs(matrix) > 0 {
			squares.SymRankK(squares, 1, mat.NewDense(side, side, matrix))
		}
	}
	values, vectors := quadratic.Eigen(squares)
	blind, _ := slices.BinarySearch(values, noise*noise)
	if blind == len(values) {
		return nil
	}
	return mat.DenseCopyOf(vectors.Slice(0, side, blind, side))
}
