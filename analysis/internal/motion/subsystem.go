package motion

import (
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
)

// subsystem is some of a part's equations, as functions of some of its freedoms.
// The other freedoms are held. Vectors over a subsystem have only its free ones.
type subsystem struct {
	system   *equations.System
	position equations.Position
	// free lists the system's freedoms that may move, and columns gives their places in the part.
	free, columns []int
	// rows gives the place in the part of each of the system's rows.
	rows []int
	plan *sparse.Structure
	// factorFlops is the cost of one factorisation.
	factorFlops float64
}

// subsystemOf returns some equations, ascending, with the geometry that passes the
// test free to move but for some pins.
func (j *judge) subsystemOf(chosen []int32, moves func(geometry int32) bool, pins []int) (*subsystem, error) {
	whole := j.part.System
	geometries := whole.Touched(chosen)
	sub := &subsystem{rows: j.part.Rows(chosen)}
	sub.system, sub.position = whole.Restrict(j.part.Position, geometries, chosen)
	for local, g := range geometries {
		for f := range whole.Geometries[g].Freedoms {
			column := whole.Geometries[g].Column + f
			if moves(g) && !slices.Contains(pins, column) {
				sub.free = append(sub.free, sub.system.Geometries[local].Column+f)
				sub.columns = append(sub.columns, column)
			}
		}
	}
	var err error
	sub.plan, err = sparse.Analyze(sub.jacobian(sub.position))
	if err != nil {
		return nil, err
	}
	sub.factorFlops = factorFlopsOf(sub.plan, sub.system)
	return sub, j.spend(sub.factorFlops)
}

func anyGeometry(int32) bool { return true }

// widen returns a vector over all the system's freedoms.
func (sub *subsystem) widen(v []float64) []float64 {
	return scatter(v, sub.free, sub.system.Columns)
}

// moved returns the position a step away.
func (sub *subsystem) moved(step []float64) equations.Position {
	return sub.system.Move(sub.position, 1, sub.widen(step))
}

func (sub *subsystem) jacobian(x equations.Position) *sparse.Matrix {
	return sub.system.Jacobian(x).Select(lists.UpTo[int](sub.system.Rows), sub.free)
}

func (sub *subsystem) pace(v []float64) float64 {
	return paceOf(sub.system, sub.position, sub.widen(v))
}

// spectrumOf decomposes a subsystem's rigidity matrix at x.
func (j *judge) spectrumOf(sub *subsystem, x equations.Position) (*rigidity.Spectrum, error) {
	err := j.spend(spectrumFactorisations * sub.factorFlops)
	if err != nil {
		return nil, err
	}
	plan := func() (*sparse.Structure, error) { return sub.plan, nil }
	return rigidity.Decompose(j.ctx, sub.jacobian(x), plan, j.zeroGauge())
}

// scatter returns a vector of the given size, with v in the given places.
func scatter(v []float64, places []int, size int) []float64 {
	wide := make([]float64, size)
	for n, place := range places {
		wide[place] = v[n]
	}
	return wide
}
