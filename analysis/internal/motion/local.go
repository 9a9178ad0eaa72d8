package motion

import (
	"math"
	"slices"

	"riglint/analysis/internal/numeric/lists"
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

// OnManifold reports whether dependent row k is proved to hold wherever the
// independent rows do, near the position. They alone define a manifold.
func (j *Judgement) OnManifold(k int) bool { return j.Local[k] && (j.stilled == nil || !j.stilled[k]) }

// finiteGroups proves every row locally redundant, in the sense of Definition 5.1 of
// Owen and Schulze, once all the motions of each mechanism are proved finite. Together
// they fill an open piece of the manifold, and a row is analytic, so it holds on the rest.
func (j *judge) finiteGroups() error {
	if j.Whole.Verdict != model.Finite || j.Whole.Proof != model.NoStress {
		return nil
	}
	for g, finding := range j.Groups {
		// Most proofs find one motion, and say nothing of any other.
		fills := j.layout.Groups[g].Freedoms == 1 || finding.Proof == model.NoStress || finding.Proof == model.RegularPoint
		if finding.Verdict != model.Finite || finding.Proof.IsEvidence() || finding.Block != nil || !fills || finding.Proof == model.Buckles {
			return nil
		}
	}
	j.smooth(model.RegularPoint)
	return nil
}

// everyMotion seeks a proof for all the motions at once. The verdicts were content
// with one motion of each mechanism, which says nothing of the dependent rows.
func (j *judge) everyMotion() error {
	// Any other mechanism has met these arguments already, and they failed.
	provedInPart := func(f Finding) bool {
		return f.Proof == model.RegularSymmetric || f.Proof == model.RegularExtrusion || f.Proof == model.RegularPlanar
	}
	if j.isSmooth() || j.hasCurvedRow() || j.part.Dropped > roundedZero || !slices.ContainsFunc(j.Groups, provedInPart) {
		return nil
	}
	// The arguments skip what is decided, so they are put to a judge that knows no
	// verdict. It shares Local with this one.
	afresh := *j
	afresh.Judgement = &Judgement{Groups: slices.Repeat([]Finding{{Verdict: model.Unknown}}, len(j.Groups)), Local: j.Local}
	err := afresh.subgroupPositions(true)
	if err != nil || j.isSmooth() {
		return err
	}
	return afresh.linearPush()
}

// hasCurvedRow reports whether some dependent row is known to fail, at second order, on the manifold.
func (j *judge) hasCurvedRow() bool { return j.forms != nil && slices.Contains(j.forms.curved, true) }

// spannedRows proves locally redundant each row that is dependent at every position.
func (j *judge) spannedRows() error {
	if j.isSmooth() {
		return nil
	}
	spanned, err := rigidity.Spanned(j.ctx, j.part.System, j.part.Position, j.dependence.Rows)
	for k := range spanned {
		j.Local[k] = j.Local[k] || spanned[k]
	}
	return err
}

// followIndependentRows follows the independent rows alone to a random position.
// If the others still hold there, that is evidence that every motion is finite. It
// makes no row redundant, since a row that fails by less than the slack may lock the part.
func (j *judge) followIndependentRows() error {
	if !j.anyOpen() || j.hasCurvedRow() || j.limits != nil {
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
	if slices.ContainsFunc(j.dependence.Rows, func(row int32) bool { return math.Abs(residual[row]) > allowed }) {
		return nil
	}
	// A geometry that moved little leaves a misfit of second order, too small to
	// see. The stress that it loses is of first order.
	there, err := rigidity.Decompose(j.ctx, s.Jacobian(end), s.Structure, rigidity.Threshold(max(leastRankGain, allowed/s.Shortest())))
	if err != nil || there.Rank > p.Rank {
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
		pace := sparse.MaxAbs(lists.Pick(v, group.Columns)) / size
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
	j.stilled = make([]bool, len(j.Local))
	for k := range j.Local {
		j.stilled[k] = !j.Local[k] && !slices.Contains(used, k)
		j.Local[k] = j.Local[k] || j.stilled[k]
	}
	return nil
}
