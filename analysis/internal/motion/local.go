package motion

import (
	"math"
	"slices"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/model"
)

const (
	// dependentSlacks is the misfit that a dependent row may have, in those of the
	// independent rows. It gathers the errors of its whole circuit.
	dependentSlacks = 10
	// leastRankGain is the least singular value that counts as a gain in rank at
	// the end of a path, whose position the solver has met only so closely.
	leastRankGain = 1e-9
)

// localRedundancy finds the dependent rows that are locally redundant, in the
// sense of Definition 5.1 of Owen and Schulze.
//
// The independent rows alone define a manifold. A dependent row is an analytic
// function there, so it holds on the whole of it if it holds at a random point.
func (j *judge) localRedundancy() error {
	if j.isSmooth() {
		return nil
	}
	p := j.part
	s := p.System
	f := j.newFollower(s, p.Position, nil, j.slack())
	f.descent.Weights = slices.Repeat([]float64{1}, s.Rows)
	for _, row := range j.dependence.Rows {
		f.descent.Weights[row] = 0
	}
	path, arrived, err := f.follow(p.Position, j.movingEverything(), convincing)
	if !arrived {
		return err
	}
	end := path[len(path)-1]
	residual := s.Residual(end)
	allowed := dependentSlacks * f.descent.Tolerance
	for k, row := range j.dependence.Rows {
		j.Local[k] = math.Abs(residual[row]) <= allowed && (j.forms == nil || !j.forms.curved[k])
	}
	if !j.isSmooth() {
		return nil
	}
	// A geometry that moved little leaves a misfit of second order, too small to
	// see. The stress that it loses is of first order.
	there, err := rigidity.Decompose(j.ctx, s.Jacobian(end), s.Structure, rigidity.Threshold(max(leastRankGain, allowed/s.Shortest())))
	if err != nil || there.Rank > p.Rank {
		clear(j.Local)
		return err
	}
	j.smooth(model.Followed)
	return nil
}

// movingEverything returns a random motion in which every mechanism has about the same pace.
func (j *judge) movingEverything() []float64 {
	p := j.part
	s := p.System
	v := j.layout.Relative(p.Motions(1, seedEverything)[0])
	size := s.Size(p.Position)
	curvature := s.Curvature(p.Position, v)
	even := make([]float64, s.Columns)
	for _, group := range j.layout.Groups {
		pace := sparse.MaxAbs(entries(v, group.Columns)) / size
		for _, row := range p.Rows(group.Equations) {
			_, values := curvature.Row(row)
			pace = max(pace, sparse.MaxAbs(values))
		}
		for _, column := range group.Columns {
			even[column] = v[column] / max(pace, math.SmallestNonzeroFloat64)
		}
	}
	if p.Supported() && len(p.Rigid) > 0 {
		whole := j.directions(wholePart)[0]
		sparse.AddScaled(even, 1/paceOf(s, p.Position, whole), whole)
	}
	return even
}

// spareBlockers adds the dependent rows of a wholly shaky part that its blocking
// stress does not use. Without them that stress still holds the part still.
func (j *judge) spareBlockers() error {
	stillWhole := len(j.part.Rigid) == 0 || !j.part.Supported() || j.Whole.Verdict == model.Shaky
	mayMove := slices.ContainsFunc(j.Groups, func(f Finding) bool { return f.Verdict != model.Shaky })
	// Only circuits in file order are sure to hold no dependent row but their own.
	if j.forms == nil || !stillWhole || mayMove || !j.dependence.InFileOrder() {
		return nil
	}
	used := slices.Clone(j.forms.independent)
	for _, finding := range j.Groups {
		used = append(used, finding.Block.Circuits...)
	}
	for k := range j.Local {
		j.Local[k] = j.Local[k] || !slices.Contains(used, k)
	}
	return nil
}
