package motion

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/quadratic"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
)

const (
	// siteRings is how many rings of neighbours are added around a stress, in
	// search of a few equations that need nothing else to block its flexes.
	siteRings = 3
	// leastStress is the least of a stress's largest entry that counts as a part of it.
	leastStress = 1e-6
)

// site is the equations within which a second-order proof is held against its
// errors: the whole part, or a few around the stress.
//
// What a few equations block by themselves is blocked, so either will do. In the
// whole of a slender structure the errors add up to a sag, which carries the
// stressed place along unchanged but which the bounds cannot tell from a change.
type site struct {
	system   *equations.System
	position equations.Position
	inverse  *inverse
	// rows and columns give the places in the part of the system's.
	rows, columns []int
	factorFlops   float64
}

// isFirm reports whether a certificate holds at every position that is as good a
// solution as the one reached.
func (j *judge) isFirm(t *trial, witnesses []quadratic.Witness) (bool, error) {
	flexes, err := j.witnessFlexes(t, witnesses)
	if err != nil {
		return false, err
	}
	stresses, err := j.witnessStresses(t, witnesses)
	if err != nil {
		return false, err
	}
	at, err := j.siteAround(stresses, t.spaces)
	if at == nil && err == nil {
		at, err = j.wholeSite()
	}
	if err != nil {
		return false, err
	}
	doubt := j.doubt()
	resistances := make([]resistance, len(witnesses))
	for k := range resistances {
		err := j.spend(resistanceSolves * solveShare * at.factorFlops)
		if err != nil {
			return false, err
		}
		// The circuits have lost their small entries, which an error bound needs.
		stress := lists.Pick(stresses[k], at.rows)
		at.inverse.ProjectStresses(stress)
		resistances[k] = at.resistanceOf(stress, lists.Pick(flexes[k], at.columns), doubt)
	}
	return areFirm(resistances), nil
}

// witnessStresses returns the self-stress whose form is each witness's member.
func (j *judge) witnessStresses(t *trial, witnesses []quadratic.Witness) ([][]float64, error) {
	if t.stress != nil {
		return slices.Repeat([][]float64{t.stress}, len(witnesses)), nil
	}
	stresses := make([][]float64, len(witnesses))
	for k, witness := range witnesses {
		if k > 0 && slices.Equal(witness.Weights, witnesses[k-1].Weights) {
			stresses[k] = stresses[k-1]
			continue
		}
		err := j.spend(float64(2 * deflateFlops * len(j.forms.of) * len(t.forms[0])))
		if err != nil {
			return nil, err
		}
		stresses[k] = j.forms.stressOf(sparse.Combine(t.forms, witness.Weights), j.part.System.Rows)
	}
	return stresses, nil
}

// witnessFlexes returns the flex of the part that is each witness's direction.
func (j *judge) witnessFlexes(t *trial, witnesses []quadratic.Witness) ([][]float64, error) {
	flexes := make([][]float64, len(witnesses))
	for k := range flexes {
		flexes[k] = make([]float64, j.part.System.Columns)
	}
	start := 0
	for n, sp := range t.spaces {
		if t.seen[n] == nil {
			continue
		}
		_, count := t.seen[n].Dims()
		directions := mat.NewDense(count, len(witnesses), nil)
		for k, witness := range witnesses {
			directions.SetCol(k, witness.Direction[start:][:count])
		}
		start += count
		if sparse.MaxAbs(directions.RawMatrix().Data) == 0 {
			continue
		}
		var coordinates mat.Dense
		coordinates.Mul(t.seen[n], directions)
		own, err := j.flexesOf(sp, &coordinates)
		if err != nil {
			return nil, err
		}
		for k := range flexes {
			sparse.AddScaled(flexes[k], 1, own[k])
		}
	}
	return flexes, nil
}

// wholeSite returns the part as a site.
func (j *judge) wholeSite() (*site, error) {
	if j.whole != nil {
		return j.whole, nil
	}
	p := j.part
	plan, err := p.System.Structure()
	if err != nil {
		return nil, err
	}
	inv, err := newInverse(j.ctx, p.Spectrum, plan)
	if err != nil {
		return nil, err
	}
	j.whole = &site{
		system: p.System, position: p.Position, inverse: inv,
		rows: lists.UpTo[int](p.System.Rows), columns: lists.UpTo[int](p.System.Columns), factorFlops: j.factorFlops,
	}
	return j.whole, j.spend(j.factorFlops)
}

// siteAround returns the equations near some stresses, if those are less than half
// of the part and have no flex that it lacks. Otherwise it returns nil.
func (j *judge) siteAround(stresses [][]float64, spaces []*space) (*site, error) {
	s := j.part.System
	near := make([]bool, len(s.Geometries))
	for _, stress := range stresses {
		least := leastStress * sparse.MaxAbs(stress)
		for e := range s.Equations {
			if sparse.MaxAbs(s.RowsOf(stress, e)) > least {
				mark(near, s.Equations[e].Operands())
			}
		}
	}
	// The spaces draw from one sequence of motions, so the longest list has them all.
	samples := slices.MaxFunc(spaces, func(a, b *space) int { return len(a.samples) - len(b.samples) }).samples
	for range siteRings {
		var within []int32
		wider := slices.Clone(near)
		for e := range s.Equations {
			operands := s.Equations[e].Operands()
			if !slices.ContainsFunc(operands, func(g int32) bool { return !near[g] }) {
				within = append(within, int32(e))
			} else if slices.ContainsFunc(operands, func(g int32) bool { return near[g] }) {
				mark(wider, operands)
			}
		}
		if 2*len(within) >= len(s.Equations) {
			break
		}
		at, err := j.siteOf(within, samples)
		if at != nil || err != nil {
			return at, err
		}
		near = wider
	}
	return nil, nil
}

func mark(marks []bool, places []int32) {
	for _, place := range places {
		marks[place] = true
	}
}

// siteOf returns some equations as a site, or nil if they have a flex beyond what
// some motions of the part span.
func (j *judge) siteOf(chosen []int32, samples [][]float64) (*site, error) {
	sub, err := j.subsystemOf(chosen, anyGeometry, nil)
	if err != nil {
		return nil, err
	}
	spectrum, err := j.spectrumOf(sub, sub.position)
	if err != nil || spectrum.Blurred {
		return nil, err
	}
	known := slices.Concat(rigidity.RigidFields(sub.system, sub.position), rigidity.Gather(samples, sub.columns))
	err = j.spend(float64(deflateFlops * len(known) * len(known) * len(sub.columns)))
	if err != nil {
		return nil, err
	}
	own := spectrum.Motions(1, seedSite)[0]
	sparse.Deflate(own, sparse.Span(known, j.margin()))
	if sparse.Norm(own) > sampleNoises*j.margin() {
		return nil, nil
	}
	inv, err := newInverse(j.ctx, spectrum, sub.plan)
	return &site{
		system: sub.system, position: sub.position, inverse: inv,
		rows: sub.rows, columns: sub.columns, factorFlops: sub.factorFlops,
	}, err
}
