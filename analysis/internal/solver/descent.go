package solver

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
)

// The limits of a descent. Those without a derivation are empirical: each trades
// steps that are wasted on a hopeless start against solutions that are missed.
const (
	// mostIterations leaves room for a singular solution, where a step gains a
	// constant factor and not twice the digits.
	mostIterations = 300
	// roundoff is the relative error of one coordinate, below which a residual is noise.
	roundoff = 0x1p-53
	// nearNoise is the multiple of that noise within which little is left to gain.
	nearNoise = 100
	// negligibleGain is the share of the cost below which a promised gain is a stall.
	negligibleGain = 1e-7
	// hastyGain is the same for a descent that only asks whether a solution is in reach.
	// The way to one promises most of the cost at each step, while the last digits of a least misfit come slowly.
	hastyGain = 1e-3
	// mostStalls in a row mark a least misfit. One alone may be due to too much damping.
	mostStalls = 3
)

// The caution is the factor that ties the damping to the residual.
const (
	// firstCaution lets the first step be nearly that of Gauss and Newton.
	firstCaution = 0.1
	// fullCaution leaves alone each direction that is singular to within the residual.
	fullCaution = 1.0
	// leastCaution is a few poor steps away from fullCaution, so a descent recovers quickly.
	leastCaution = 1e-6
	// hopelessCaution makes steps so short that, if they too fail, no way leads down.
	hopelessCaution = 1e12
	// leastDamping keeps the factor regular along rigid motions as the residual vanishes.
	leastDamping = 1e-9
	// A step that keeps goodShare of its promise earns less caution, and one that
	// keeps under poorShare more. They are the usual bounds of a trust region.
	goodShare = 0.75
	poorShare = 0.25
)

// What a step costs besides its factorisation, in operations. Both are empirical.
const (
	// flopsPerRow pays for evaluating a row, and for the solves with the factor.
	flopsPerRow = 500
	// overheadRows stands for what a step allocates, however small the system.
	overheadRows = 20
)

// Descent runs the Levenberg-Marquardt method on one system, reusing its storage.
type Descent struct {
	System *equations.System
	// Tolerance is the misfit at which an equation is met.
	Tolerance float64
	// Iterations is the number of steps after which a run gives up.
	Iterations int
	// Held lists freedoms that may not move.
	Held []int
	// Weights multiplies each row, if it is not nil. A row of weight 0 is ignored.
	Weights []float64
	// Work totals the cost of the steps so far, in floating-point operations.
	Work float64

	// allowance, if it is not nil, is charged for each step, and ends a run with its error.
	allowance *budget.Budget
	// offsets, if it is not nil, has for each row the residual at which it is met.
	offsets []float64
	// hasty is true where a least misfit is wanted only roughly.
	hasty bool
	// length is the distance over which the Jacobian changes wholly.
	length   float64
	jacobian *sparse.Matrix
	factor   *sparse.QR
}

// Outcome is where a descent stopped.
type Outcome struct {
	Position equations.Position
	Residual []float64
	Misfit   equations.Misfit
	// Met is true within tolerance. Otherwise Settled tells a least misfit from giving up.
	Met, Settled bool
	// avoidsCollapse is true where the least movement would put two ends of a constraint in one place.
	avoidsCollapse bool
	// firstTry is where the descent from the start itself failed, if a shaken start then succeeded.
	firstTry equations.Position
	// isRough is true where a hasty descent stopped short of the least misfit.
	isRough bool
	// isBlocked is true where a mechanism has reached a limit on the way to a travel. All else is met there.
	isBlocked bool
}

// cost is what a descent makes least: the sum of the squared residuals.
func (o Outcome) cost() float64 { return sparse.Dot(o.Residual, o.Residual) }

// NewDescent prepares to solve s from positions like x.
func NewDescent(s *equations.System, x equations.Position) *Descent {
	return &Descent{
		System:     s,
		Tolerance:  s.Tolerance,
		Iterations: mostIterations,
		length:     min(s.MedianLength(x), s.Size(x)),
		jacobian:   s.Jacobian(x),
	}
}

// Run descends from x.
//
// The damping is tied to the residual, so that a direction in which the system
// is singular to within that residual is left alone. Past the tolerance it goes
// on for as long as the steps pay well: that takes a taut sketch all the way to
// its singular solution, but does not chase the rounding in a drawing.
func (d *Descent) Run(ctx context.Context, x equations.Position) (Outcome, error) {
	best := d.outcome(x)
	// A start that is met is only polished, and must not wander along a weak direction.
	polishing := best.Met
	caution := firstCaution
	if polishing {
		caution = fullCaution
	}
	negligible := negligibleGain
	if d.hasty {
		negligible = hastyGain
	}
	stalls := 0
	for range d.Iterations {
		cost := best.cost()
		noise := roundoff * sparse.MaxAbs(best.Position)
		largest := sparse.MaxAbs(best.Residual)
		if best.Met && largest <= noise || math.IsNaN(cost) || math.IsInf(cost, 0) {
			break
		}
		// With so little left to gain, the first poor step is the last.
		impatient := polishing || best.Met && largest < nearNoise*noise
		step := d.correctedStep
		if impatient {
			step = d.step
		}
		next, promised, err := step(ctx, best, caution)
		if err != nil {
			return best, err
		}
		gained := cost - next.cost()
		stalled := promised <= negligible*cost
		if best.Met {
			paysWell := next.Met && gained > cost/2
			if !paysWell && impatient {
				break
			}
			stalled = !paysWell
		}
		// A lower cost may come with a larger worst misfit, which must not undo a solution.
		if gained > 0 && (next.Met || !best.Met) {
			best = next
		}
		if stalled {
			stalls++
		} else {
			stalls = 0
		}
		if stalls == mostStalls || caution > hopelessCaution {
			best.Settled = true
			break
		}
		if !polishing {
			caution = adjusted(caution, gained/promised)
		}
	}
	return best, ctx.Err()
}

// adjusted returns the caution after a step that kept some share of its promised gain.
func adjusted(caution, kept float64) float64 {
	// The damping goes with the root of the caution, so these change it about threefold and twofold.
	const muchMore, more = 10, 3
	switch {
	case kept > goodShare:
		return max(caution/muchMore, leastCaution)
	case kept > poorShare:
		return caution
	case kept > 0:
		return more * caution
	default:
		return muchMore * caution
	}
}

// correctedStep follows a disappointing step with a cautious one. The way to a
// singular solution is a narrow, curved valley, which any long step leaves.
func (d *Descent) correctedStep(ctx context.Context, from Outcome, caution float64) (Outcome, float64, error) {
	const (
		// A step that promises under one part in this many is near a least misfit, and in no such valley.
		worthwhile = 100
		// From a cost that has grown by this factor, no one step leads back.
		lost = 1e9
	)
	next, promised, err := d.step(ctx, from, caution)
	if err != nil {
		return next, promised, err
	}
	cost := from.cost()
	recoverable := next.cost() < lost*cost
	if promised < cost/worthwhile || cost-next.cost() > goodShare*promised || !recoverable {
		return next, promised, nil
	}
	corrected, _, err := d.step(ctx, next, fullCaution)
	if corrected.cost() < next.cost() {
		next = corrected
	}
	return next, promised, err
}

// step takes one damped Gauss-Newton step, and returns the gain in cost that the linear model promised.
//
// With the Jacobian J, the residual r and the damping λ, it solves (JᵀJ + λ²I)·s = Jᵀr
// and moves by -s. The linear model then leaves r - J·s, which gains 2·rᵀJs - |Js|².
func (d *Descent) step(ctx context.Context, from Outcome, caution float64) (next Outcome, promised float64, err error) {
	relative := min(sparse.MaxAbs(from.Residual)/d.length, 1)
	damping := max(math.Sqrt(caution*relative), leastDamping)
	if d.System.IsOneSided() {
		return d.stepWithinLimits(ctx, from, damping)
	}
	if err := d.linearise(ctx, from.Position, damping); err != nil {
		return from, 0, err
	}
	step := d.jacobian.MulTransposed(from.Residual)
	d.factor.Solve(step)
	change := d.jacobian.Mul(step)
	promised = 2*sparse.Dot(change, from.Residual) - sparse.Dot(change, change)
	return d.outcome(d.System.Move(from.Position, -1, step)), promised, nil
}

// outcome judges the position x by its weighted residuals.
func (d *Descent) outcome(x equations.Position) Outcome {
	out := Outcome{Position: x, Residual: d.System.Residual(x)}
	for i, weight := range d.Weights {
		out.Residual[i] *= weight
	}
	for i, offset := range d.offsets {
		out.Residual[i] -= offset
	}
	out.Misfit = d.System.Worst(out.Residual)
	out.Met = out.Misfit.Size <= d.Tolerance
	return out
}

// linearise factorises the weighted Jacobian at x, without the held freedoms.
func (d *Descent) linearise(ctx context.Context, x equations.Position, damping float64) error {
	d.System.Evaluate(x, make([]float64, d.System.Rows), d.jacobian)
	for i, weight := range d.Weights {
		_, values := d.jacobian.Row(i)
		floats.Scale(weight, values)
	}
	return d.factorise(ctx, damping)
}

// factorise factorises the descent's own Jacobian as it stands, without the held freedoms.
func (d *Descent) factorise(ctx context.Context, damping float64) error {
	d.clearHeldColumns()
	structure, err := d.System.Structure()
	if err != nil {
		return err
	}
	flops := structure.Work() + flopsPerRow*float64(d.System.Rows+overheadRows)
	d.Work += flops
	if d.allowance != nil {
		d.allowance.SpendFlops(flops)
		if err := d.allowance.Err(); err != nil {
			return err
		}
	}
	if d.factor == nil {
		d.factor, err = structure.Factor(ctx, d.jacobian, damping)
		return err
	}
	return d.factor.Refactor(ctx, d.jacobian, damping)
}

// clearHeldColumns leaves only the damping on each held freedom, so that its step is zero.
func (d *Descent) clearHeldColumns() {
	if len(d.Held) == 0 {
		return
	}
	held := make([]bool, d.System.Columns)
	for _, j := range d.Held {
		held[j] = true
	}
	for k, j := range d.jacobian.Index {
		if held[j] {
			d.jacobian.Value[k] = 0
		}
	}
}

// setWeight gives one weight to all the rows of equation e.
func (d *Descent) setWeight(e int, weight float64) {
	rows := d.System.RowsOf(d.Weights, e)
	for k := range rows {
		rows[k] = weight
	}
}
