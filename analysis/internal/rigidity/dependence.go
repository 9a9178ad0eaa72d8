package rigidity

import (
	"context"
	"math"
	"sync"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
)

// These choose between a dense basis of the stresses, with which blame follows
// the file, and a sparse elimination. They are empirical.
const (
	// FileOrderRows is the size up to which blame always follows the file.
	FileOrderRows = 2000
	// fewStresses is the number whose basis costs about as much as an elimination.
	fewStresses = 13
	// manyStresses is the number past which even a small part is eliminated first.
	manyStresses = 100
	// roughlyDropped is the singular value from which a mode that was taken for
	// zero is too far from it for an elimination to find the same rank.
	roughlyDropped = 1e-7
	// projectableGap is how far above the damping the least kept singular value
	// must be. Closer, a projection cannot tell a stress from that mode.
	projectableGap = 5
)

// The threshold of an elimination is the entry up to which a row has vanished.
const (
	// firstThreshold suits a part that is singular to rounding error.
	firstThreshold = 1e-9
	// lowestThreshold is rounding error, and highestThreshold near a sound entry, which is of order one.
	lowestThreshold, highestThreshold = 1e-14, 0.3
	// eliminationGrowth is about how much an elimination magnifies what was dropped. It is empirical.
	eliminationGrowth = 1000
)

const (
	// flopsPerStep is about what one step through a sparse circuit costs, in the
	// time of dense floating-point operations.
	flopsPerStep = 100
	// resistingMargin puts the cut of Resisting under the noise, since a circuit
	// too many costs only time.
	resistingMargin = 10
)

// Dependence names a set of rows whose removal leaves the rank as it is.
type Dependence struct {
	// Rows are ascending.
	Rows    []int32
	circuit func(k int) (stress sparse.Vector, steps int)
	noise   float64
	// echelon is set where the rows are those of an elimination, in no special order.
	echelon func() *sparse.Echelon
}

// InFileOrder reports whether each of the Rows is the last of its circuit,
// but for rows that it loads too little to tell within the tolerance.
func (d *Dependence) InFileOrder() bool { return d.echelon == nil }

// Circuit returns a self-stress of least support that is 1 on Rows[k]. Together
// the circuits are a basis of the self-stresses.
func (d *Dependence) Circuit(k int) sparse.Vector {
	circuit, _ := d.CostedCircuit(k)
	return circuit
}

// denoised drops the entries of a stress that are noise, but never the row keep.
func denoised(full sparse.Vector, keep int32, noise float64) (kept sparse.Vector) {
	least := noise * sparse.MaxAbs(full.Value)
	for n, value := range full.Value {
		if math.Abs(value) > least || full.Index[n] == keep {
			kept.Index = append(kept.Index, full.Index[n])
			kept.Value = append(kept.Value, value)
		}
	}
	return kept
}

// CostedCircuit also tells what the Circuit cost, in the time of floating-point operations.
func (d *Dependence) CostedCircuit(k int) (circuit sparse.Vector, work float64) {
	circuit, steps := d.circuit(k)
	return denoised(circuit, d.Rows[k], d.noise), flopsPerStep * float64(steps)
}

// Resisting returns the circuits, by index, that may do work against a load on
// the rows. It spares making them all where there are very many.
func (d *Dependence) Resisting(load []float64) (circuits []int) {
	var products []float64
	if d.echelon != nil {
		products = d.echelon().Products(load)
	}
	least := d.noise * sparse.MaxAbs(load) / resistingMargin
	for k := range d.Rows {
		if products == nil || math.Abs(products[k]) > least {
			circuits = append(circuits, k)
		}
	}
	return circuits
}

// Dependence finds the dependent rows: of each circuit the last, unless the part
// has both many equations and many stresses.
func (p *Part) Dependence(ctx context.Context) (*Dependence, error) {
	stresses, rows := p.Stresses(), p.System.Rows
	if stresses <= 0 {
		return &Dependence{}, nil
	}
	projectable := p.factor == nil || p.Kept > projectableGap*p.factor.Damping
	wantsBasis := stresses <= fewStresses || rows <= FileOrderRows && (stresses <= manyStresses || p.Dropped > roughlyDropped)
	if projectable && wantsBasis {
		return p.inFileOrder(ctx, p.StressBasis(), p.doubts(), p.stressNoise())
	}
	d, err := p.eliminate(ctx)
	switch {
	case err != nil:
		return nil, err
	case projectable && len(d.Rows) != stresses && float64(stresses)*float64(stresses)*float64(rows) <= budget.StressBasisFlops:
		return p.inFileOrder(ctx, p.StressBasis(), p.doubts(), p.stressNoise())
	case rows > FileOrderRows:
		return d, nil
	}
	// The elimination's circuits are a basis too, which only needs putting in order.
	basis := make([][]float64, len(d.Rows))
	for k := range basis {
		basis[k] = make([]float64, rows)
		circuit, _ := d.circuit(k)
		for n, i := range circuit.Index {
			basis[k][i] = circuit.Value[n]
		}
	}
	return p.inFileOrder(ctx, basis, p.doubts(), d.noise)
}

// eliminate bisects for the threshold at which elimination agrees with the known
// rank. If none does, it errs towards naming too few rows.
func (p *Part) eliminate(ctx context.Context) (*Dependence, error) {
	plan, err := p.System.Structure()
	if err != nil {
		return nil, err
	}
	best, chosen := p.early, firstThreshold
	low, high := lowestThreshold, highestThreshold
	least := max(firstThreshold, droppedMargin*p.Dropped)
	for try := 0; try < budget.EliminationTries && (best == nil || len(best.Dependent) != p.Stresses()); try++ {
		echelon, err := plan.Eliminate(ctx, p.Matrix, least, false)
		if err != nil {
			return nil, err
		}
		if best == nil || len(echelon.Dependent) <= p.Stresses() {
			best, chosen = echelon, least
		}
		if len(echelon.Dependent) > p.Stresses() {
			high = least
		} else {
			low = least
		}
		least = math.Sqrt(low * high)
	}
	// These circuits are local, and share no error with the part's weakest mode.
	noise := min(p.Noise, max(p.roundingNoise(), eliminationGrowth*p.Dropped))
	d := &Dependence{Rows: best.Dependent, noise: noise}
	d.echelon = sync.OnceValue(func() *sparse.Echelon {
		// The record is large and seldom wanted, and may be asked for after ctx has ended.
		echelon, err := plan.Eliminate(context.Background(), p.Matrix, chosen, true)
		if err != nil {
			panic(err)
		}
		return echelon
	})
	d.circuit = func(k int) (sparse.Vector, int) { return d.echelon().Circuit(d.Rows[k]) }
	return d, nil
}
