package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/quadratic"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/tension"
	"riglint/internal/model"
)

// This file is the second-order test where cables and struts bear the stress. A limit may
// be left, so the work of a stress need not be zero along a motion. But that of a proper
// one cannot be positive, so no motion starts where its form is (Connelly and Whiteley).

// needsSigns reports whether a limit bears any of the stresses that have a form.
func (j *judge) needsSigns() bool {
	senses := j.part.System.Senses()
	return senses != nil && slices.ContainsFunc(j.forms.stresses, func(stress sparse.Vector) bool {
		return slices.ContainsFunc(stress.Index, func(row int32) bool { return senses[row] != 0 })
	})
}

// certifySigned is certify by a proper stress, which it leaves in the trial. It tries
// the prestress that is known, and then seeks among all.
func (j *judge) certifySigned(t *trial) ([]quadratic.Witness, error) {
	witnesses, err := j.certifyBy(t, j.limits.Prestress)
	p := j.part
	if witnesses != nil || err != nil || p.Stresses() == 1 {
		return witnesses, err
	}
	if p.Stresses() > budget.SignedStresses || p.System.Rows > budget.SignedRows {
		return nil, budget.ErrSpent
	}
	stresses, err := j.stressesConfinedTo(t)
	if len(stresses) == 0 {
		return nil, err
	}
	forms := make([][]float64, len(stresses))
	for k, stress := range stresses {
		forms[k], _ = j.formOf(stress)
	}
	stress, err := tension.Definite(stresses, t.restrict(forms), p.System.Senses(), j.margin(), j.work)
	if stress == nil {
		return nil, err
	}
	return j.certifyBy(t, stress)
}

// certifyBy returns witnesses if the form of a stress is positive on what a trial sees, and zero outside its spaces.
func (j *judge) certifyBy(t *trial, stress []float64) ([]quadratic.Witness, error) {
	form, natural := j.formOf(stress)
	pencil := t.restrict([][]float64{form})
	size := sparse.Norm(pencil.Forms[0])
	noise := noiseMargin * j.formNoise() * natural
	if !(size > noise) || sparse.Norm(t.outside(form)) > noise {
		return nil, j.work.Err()
	}
	floats.Scale(1/size, pencil.Forms[0])
	witnesses, err := pencil.Definite(noise/size, j.affordableWitnesses(), j.work)
	// A pencil has the opposite of each form too, and that stress is not proper.
	if witnesses == nil || witnesses[0].Weights[0] < 0 {
		return nil, err
	}
	t.stress = floats.ScaleTo(make([]float64, len(stress)), 1/size, stress)
	return witnesses, nil
}

// stressesConfinedTo returns an orthonormal basis of the stresses whose forms are zero outside a trial's spaces.
func (j *judge) stressesConfinedTo(t *trial) ([][]float64, error) {
	stresses := j.part.StressBasis()
	defects := make([][]float64, len(stresses))
	largest := 0.0
	for k, stress := range stresses {
		form, natural := j.formOf(stress)
		defects[k] = t.outside(form)
		largest = max(largest, natural)
	}
	err := j.spend(float64(deflateFlops * len(stresses) * len(stresses) * (j.part.System.Rows + j.forms.maker.size)))
	if err != nil {
		return nil, err
	}
	return sparse.Span(vanishing(stresses, defects, j.formNoise()*largest), 0), nil
}

// formOf returns the form of a stress, unscaled, and its natural size.
func (j *judge) formOf(stress []float64) (form []float64, natural float64) {
	maker := j.forms.maker
	loaded := loadedRows(stress, 0)
	form, flops := maker.form(loaded)
	j.work.SpendFlops(flops)
	if form == nil {
		return make([]float64, maker.size), 0
	}
	natural = maker.naturalSize(loaded)
	floats.Scale(natural, form)
	return form, natural
}

// loadedRows keeps the forces of a stress that are above a share of the largest.
func loadedRows(stress []float64, share float64) (loaded sparse.Vector) {
	least := share * sparse.MaxAbs(stress)
	for row, force := range stress {
		if math.Abs(force) > least {
			loaded.Index = append(loaded.Index, int32(row))
			loaded.Value = append(loaded.Value, force)
		}
	}
	return loaded
}

// restrict returns some forms on the directions that the trial sees.
func (t *trial) restrict(forms [][]float64) (pencil quadratic.Pencil) {
	for n, sp := range t.spaces {
		if t.seen[n] == nil {
			continue
		}
		blocks := make([][]float64, len(forms))
		for k, form := range forms {
			blocks[k] = sp.of(form)
		}
		pencil.AddBlock(blocks, t.seen[n])
	}
	return pencil
}

// outside returns a form without its share in the trial's spaces.
func (t *trial) outside(form []float64) []float64 {
	rest := slices.Clone(form)
	for _, sp := range t.spaces {
		clear(sp.of(rest))
	}
	return rest
}

// pullByPrestress is pullTaut where there are limits. A circuit may push on a cable, so
// the prestress stands for them all.
func (j *judge) pullByPrestress(groupOf []int) (taut []bool, blocks []Block) {
	s := j.part.System
	taut = make([]bool, len(s.Equations))
	blocks = make([]Block, len(j.Groups))
	stress := loadedRows(j.limits.Prestress, j.part.Noise)
	bars := j.pulledBars(stress, groupOf)
	if bars == nil || j.limits.Prestress[s.Equations[bars[0]].Row] < 0 {
		return taut, blocks
	}
	for _, e := range bars {
		taut[e] = true
		blocks[groupOf[e]].Equations = append(blocks[groupOf[e]].Equations, e)
	}
	return taut, blocks
}

// blockedBySlack finds the groups in which a stress blocks some flexes, and each of the others
// passes a slack limit. Such a limit is not engaged, since a blocked flex loosens it.
func (j *judge) blockedBySlack() error {
	if j.limits == nil {
		return nil
	}
	for _, g := range j.openGroups() {
		block, freedoms := j.Groups[g].Block, j.layout.Groups[g].Freedoms
		if block == nil || block.Proof != model.SecondOrder || freedoms > budget.MotionKernel || !j.touchesSlack(g) {
			continue
		}
		if err := j.spend(j.factorFlops); err != nil {
			return err
		}
		flexes := sparse.Span(block.Avoid(j.part.GroupMotions(j.layout, g, freedoms+reserve, seedDirections)), 0)
		stopped, err := j.allPassSlack(g, flexes[:min(len(flexes), freedoms-block.Freedoms)])
		if err != nil {
			return err
		}
		if stopped {
			whole := *block
			whole.Freedoms = freedoms
			j.Groups[g] = shakyBy(&whole)
		}
	}
	return nil
}

// allPassSlack reports whether every combination of some orthonormal flexes of a group passes a
// slack limit that no other group moves. That is so just if those limits see all the flexes, and
// forces of the right signs in them do no work on any (Stiemke's theorem).
func (j *judge) allPassSlack(g int, flexes [][]float64) (bool, error) {
	s := j.limits.System
	strains := make([][]float64, len(flexes))
	for k, v := range flexes {
		strains[k] = j.limited().jacobian.Mul(v)
	}
	movesOtherwise := func(geometry int32) bool {
		return !lists.Has(j.layout.Groups[g].Geometries, geometry) && !lists.Has(j.layout.Reference, geometry)
	}
	seen := &sparse.Matrix{Cols: len(flexes), Start: []int32{0}}
	var senses []float64
	for _, row := range j.limits.Slack {
		if slices.ContainsFunc(s.Equations[s.EquationAt(int32(row))].Operands(), movesOtherwise) {
			continue
		}
		for k, strain := range strains {
			seen.Index = append(seen.Index, int32(k))
			seen.Value = append(seen.Value, strain[row])
		}
		seen.Rows++
		seen.Start = append(seen.Start, int32(len(seen.Index)))
		senses = append(senses, s.Senses()[row])
	}
	if seen.Rows <= seen.Cols || seen.Cols == 0 {
		return false, nil
	}
	plan, err := sparse.Analyze(seen)
	if err != nil {
		return false, err
	}
	programme := tension.Programme{Matrix: seen, Plan: plan, Senses: senses, Damping: j.margin()}
	centre, err := programme.Centre(j.ctx)
	if err != nil {
		return false, err
	}
	// A unit flex that passes no limit does no more work on these forces than they are out of
	// balance. All its terms have one sign, so that is at least the least singular value of the loaded rows.
	imbalance := sparse.Norm(seen.MulTransposed(centre.Stress))
	for row, force := range centre.Stress {
		_, values := seen.Row(row)
		floats.Scale(force, values)
	}
	var svd mat.SVD
	if !svd.Factorize(seen.Dense(), mat.SVDNone) {
		return false, nil
	}
	doubt := max(j.margin(), j.doubt()/s.Shortest()) * sparse.Norm(centre.Stress)
	return slices.Min(svd.Values(nil)) > imbalance+looseMargin*doubt, nil
}
