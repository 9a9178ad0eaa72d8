package motion

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/analysis/internal/tension"
	"riglint/internal/model"
)

const (
	// farStrain is the size of the motions and strains of a test for loosening. The
	// programme works to about one over it, so the two are eight digits apart.
	farStrain = 1e4
	// looseMargin is how many times its possible error a limit must be loosened by.
	looseMargin = 10
)

// Limits is the cables and struts of a part, whose own system has only the engaged ones, as bars.
type Limits struct {
	// System is one-sided, and has the part's equations and the limits that a motion must not pass.
	System *equations.System
	// Slack lists the rows of System that the part lacks.
	Slack []int
	// Prestress is a proper self-stress of the part that loads every engaged limit, or nil.
	Prestress []float64
	// Opening gives a first-order motion that loosens each slack limit that is reached, or nil.
	Opening func() []float64
}

// limited is what several arguments need of the Limits' system.
type limited struct {
	jacobian  *sparse.Matrix
	incidence [][]int32
	// slackEnds marks the operands of the slack limits.
	slackEnds []bool
}

func (j *judge) limited() *limited {
	if j.limitedOnce != nil {
		return j.limitedOnce
	}
	s := j.limits.System
	j.limitedOnce = &limited{jacobian: s.Jacobian(j.part.Position), incidence: s.Incidence(), slackEnds: make([]bool, len(s.Geometries))}
	for _, row := range j.limits.Slack {
		mark(j.limitedOnce.slackEnds, s.Equations[s.EquationAt(int32(row))].Operands())
	}
	return j.limitedOnce
}

// touchesSlack reports whether a slack limit depends on the freedoms of a group.
func (j *judge) touchesSlack(g int) bool {
	return slices.ContainsFunc(j.layout.Groups[g].Geometries, func(geometry int32) bool { return j.limited().slackEnds[geometry] })
}

// respectSlack withdraws each proof of motion that a slack limit may spoil, since the
// proofs know nothing of those. Following may then restore the verdict.
//
// Where the solutions nearby are a manifold, all stand: some tangent of it loosens every
// slack limit, and so do all the tangents near that one. The same holds of the groups that
// have independent equations, while all else is held, if their own flexes loosen the limits on them.
func (j *judge) respectSlack() error {
	if j.limits == nil || len(j.limits.Slack) == 0 {
		return nil
	}
	if err := j.finiteGroups(); err != nil || j.isManifold {
		return err
	}
	var unstressed []int
	for g := range j.Groups {
		finding := &j.Groups[g]
		isUnstressed := finding.Proof == model.NoStress
		if finding.Verdict != model.Finite || isUnstressed && !j.touchesSlack(g) {
			continue
		}
		if isUnstressed {
			unstressed = append(unstressed, g)
		}
		finding.Verdict, finding.Proof = model.Unknown, model.Undecided
	}
	trials := [][]int{unstressed}
	if len(unstressed) != 1 {
		trials = slices.AppendSeq(trials, slices.Chunk(unstressed, 1))
	}
	for _, groups := range trials {
		if len(groups) == 0 || j.Groups[groups[0]].Verdict == model.Finite {
			continue
		}
		loosens, err := j.loosens(groups, nil)
		if err != nil {
			return err
		}
		for _, g := range groups {
			if loosens {
				j.Groups[g].moves(model.NoStress)
			}
		}
	}
	return nil
}

// buckling finds the groups that move by leaving their engaged limits, as two struts in
// a row do. A flex v strains the rows by Curvature(v)·v at second order, and so it is
// enough that some acceleration then meets the other equations and loosens every limit.
func (j *judge) buckling() error {
	if j.limits == nil || j.limits.Prestress == nil {
		return nil
	}
	s, x := j.limits.System, j.part.Position
	for _, g := range j.openGroups() {
		if j.touchesSlack(g) {
			continue
		}
		for _, v := range j.directions(g) {
			strain := s.Curvature(x, v).Mul(v)
			floats.Scale(farStrain/(paceOf(s, x, v)*sparse.MaxAbs(v)), strain)
			loosens, err := j.loosens([]int{g}, strain)
			if err != nil {
				return err
			}
			if loosens {
				j.Groups[g].moves(model.Buckles)
				break
			}
		}
	}
	return nil
}

// loosens reports whether some groups, with all else held, can move from a strain to
// where their equations are met and all their limits are loose. The equations must be
// independent, so that the implicit function theorem makes a real motion of that.
func (j *judge) loosens(groups []int, strain []float64) (bool, error) {
	programme, err := j.programmeOn(groups, strain)
	if err != nil {
		return false, err
	}
	centre, err := programme.Centre(j.ctx)
	if err != nil {
		return false, err
	}
	err = j.spend(float64(centre.Steps+spectrumFactorisations) * (programme.Plan.Work() + rowFlops*float64(programme.Matrix.Rows)))
	if err != nil {
		return false, err
	}
	var held []int
	var gaps []float64
	for row, sense := range programme.Senses {
		if sense == 0 {
			held = append(held, row)
		} else {
			gaps = append(gaps, -sense*centre.Strain[row])
		}
	}
	doubt := max(j.formNoise(), j.doubt()/j.part.System.Shortest()) * max(farStrain, sparse.MaxAbs(centre.Motion))
	if len(gaps) == 0 || slices.Min(gaps) <= looseMargin*doubt {
		return false, nil
	}
	spectrum, err := rigidity.Decompose(j.ctx, programme.Matrix.Select(held, lists.UpTo[int](programme.Matrix.Cols)), nil, j.zeroGauge())
	if err != nil || spectrum.Stresses() > 0 {
		return false, err
	}
	// Meeting the equations exactly takes a further motion of at most this size.
	correction := (doubt + sparse.Norm(lists.Pick(centre.Strain, held))) / spectrum.Kept
	return slices.Min(gaps) > looseMargin*correction, nil
}

// programmeOn takes the rows, limits included, that depend on the freedoms of some groups.
func (j *judge) programmeOn(groups []int, strain []float64) (*tension.Programme, error) {
	s := j.limits.System
	var columns, rows []int
	for _, g := range groups {
		columns = append(columns, j.layout.Groups[g].Columns...)
		for _, geometry := range j.layout.Groups[g].Geometries {
			for _, e := range j.limited().incidence[geometry] {
				for k := range s.Equations[e].Rows {
					rows = append(rows, s.Equations[e].Row+k)
				}
			}
		}
	}
	slices.Sort(rows)
	rows = slices.Compact(rows)
	programme := &tension.Programme{Matrix: j.limited().jacobian.Select(rows, columns), Senses: lists.Pick(s.Senses(), rows), Damping: 1 / farStrain}
	if strain != nil {
		programme.Strain = lists.Pick(strain, rows)
	}
	var err error
	programme.Plan, err = sparse.Analyze(programme.Matrix)
	return programme, err
}

// waysOut puts a group's share of the opening before its other directions.
func (j *judge) waysOut(group int) [][]float64 {
	directions := j.directions(group)
	if j.limits == nil || group == wholePart {
		return directions
	}
	opening := j.limits.Opening()
	if opening == nil {
		return directions
	}
	columns := j.layout.Groups[group].Columns
	own := scatter(lists.Pick(opening, columns), columns, len(opening))
	if sparse.MaxAbs(own) <= leastShare*sparse.MaxAbs(opening) {
		return directions
	}
	return slices.Insert(directions, 0, own)
}
