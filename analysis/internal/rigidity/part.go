package rigidity

import (
	"cmp"
	"context"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/crash"
)

// NearFraction is the share of the median constraint length within which a
// singular position counts as near.
const NearFraction = 1e-3

const (
	// fastestChange over the shortest length is about the most that a singular
	// value changes for each unit of distance that the geometry moves.
	fastestChange = 3
	// deviations is how many standard deviations of a sum of rounding errors are allowed for.
	deviations = 3
	// largestZero and largestWeak cap the singular values that may count as zero
	// and as weak. Past them, a linear estimate of the distance to zero means little.
	largestZero, largestWeak = 0.2, 0.05
	// leastTolerance, times the rounding of a coordinate, is the finest tolerance
	// that floating point can honour. It is empirical.
	leastTolerance = 100
)

// The bounds of Noise. The margins are empirical: larger ones hide slow motions,
// and smaller ones show noise as motion.
const (
	// leastNoise is the square root of rounding error, to which a singular position can be placed.
	leastNoise = 1e-8
	// mostNoise keeps a poor gap in the spectrum from making every entry noise.
	mostNoise = 0.02
	// roundingMargin multiplies the error in a constraint's direction that its coordinates' rounding causes.
	roundingMargin = 30
	// droppedMargin multiplies the error that a singular value taken for zero causes.
	droppedMargin = 10
)

// stiffeningStride is the share of its reach that Stiffening moves a geometry,
// which is little enough for the gradient to hold.
const stiffeningStride = 0.1

// The seeds of the package's random choices. Any would do, if they differ.
const (
	kernelSeed      = 1
	stressSeed      = 2
	searchSeed      = 3
	sensitivitySeed = 8
)

// Part is one connected part at its solved position, to first order.
type Part struct {
	System   *equations.System
	Position equations.Position
	*Spectrum
	// Rigid is a basis of the part's own rigid motions that its constraints allow.
	Rigid [][]float64
	// Noise is the size, against a largest entry of 1, up to which an entry of a
	// motion or a stress cannot be told from zero.
	Noise float64

	// early is an elimination that was made while the rank was being found.
	early     *sparse.Echelon
	incidence func() [][]int32
	// tolerance is that of the Options.
	tolerance float64
}

// Options say how a part's position is to be judged.
type Options struct {
	// Tolerance is how near a singular position must be to count as this one.
	Tolerance float64
	// Near is the distance within which weak modes are wanted.
	Near float64
	// WeakLimit is a singular value up to which they are wanted, however far they are.
	WeakLimit float64
}

// Analyze finds the rank and the rigid motions of a connected system at x.
func Analyze(ctx context.Context, s *equations.System, x equations.Position, options Options) (*Part, error) {
	p := &Part{System: s, Position: x, incidence: sync.OnceValue(s.Incidence), tolerance: options.Tolerance}
	jacobian := s.Jacobian(x)
	var beside crash.Group
	if s.Rows > FileOrderRows && s.Rows-s.Columns > fewStresses {
		// The counts alone show that Dependence will want an elimination.
		beside.Go(func() error {
			plan, err := s.Structure()
			if err == nil {
				p.early, err = plan.Eliminate(ctx, jacobian, firstThreshold, false)
			}
			return err
		})
	}
	spectrum, err := Decompose(ctx, jacobian, s.Structure, p.gauge(jacobian, options))
	err = cmp.Or(err, beside.Wait())
	if err != nil {
		return nil, err
	}
	p.Spectrum = spectrum
	// A singular vector is off by the perturbation over the gap (Wedin's theorem).
	p.Noise = min(mostNoise, max(p.roundingNoise(), droppedMargin*p.Dropped/p.Kept))
	p.Rigid = p.allowedMotions()
	return p, nil
}

// gauge takes a mode for zero if a move within the tolerance would make it so.
func (p *Part) gauge(jacobian *sparse.Matrix, options Options) Gauge {
	s := p.System
	shortest := s.Shortest()
	tolerance := max(options.Tolerance, leastTolerance*s.Rounding)
	ceiling := min(largestZero, deviations*fastestChange*tolerance/shortest)
	return Gauge{
		Ceiling:     ceiling,
		Limit:       max(ceiling, min(largestZero, options.WeakLimit), min(largestWeak, fastestChange*options.Near/shortest)),
		IsZero:      func(mode *Mode, left []float64) bool { return p.measure(jacobian, mode, left) <= tolerance },
		Sensitivity: func() *sparse.Matrix { return s.Curvature(p.Position, s.Jitter(sparse.Seeded(sensitivitySeed))) },
	}
}

// roundingNoise is the Noise that floating point alone causes.
func (p *Part) roundingNoise() float64 {
	return max(leastNoise, roundingMargin*p.System.Rounding/p.System.Shortest())
}

// Flexes is the number of motions within the part that are not rigid.
func (p *Part) Flexes() int { return p.Nullity - len(p.Rigid) }

// measure sets the mode's Distance to σ over the gradient of σ by position. A
// slender structure has a small σ, but a far smaller gradient. It returns how
// far each geometry must move if all help, which is what a tolerance bounds.
func (p *Part) measure(jacobian *sparse.Matrix, mode *Mode, left []float64) float64 {
	gradient := p.gradient(mode, left)
	total := 0.0
	for b := range p.System.Geometries {
		total += sparse.Norm(p.System.Of(gradient, b))
	}
	// A joint may be as far off on its bodies as a body may be from its place.
	misplacing := p.System.Misplacing(p.Position, jacobian, left, mode.Vector)
	total = max(total, floats.Sum(misplacing))
	mode.Distance = mode.Sigma / max(sparse.Norm(gradient), sparse.Norm(misplacing))
	if math.IsNaN(mode.Distance) {
		mode.Distance = math.Inf(1)
	}
	// Independent rounding errors never all help, but every stress gathers a share of them.
	stresses := max(0, p.System.Rows-p.System.Columns+p.System.Twists())
	return max(mode.Sigma/total, mode.Distance/(deviations*math.Sqrt(float64(1+stresses))))
}

// gradient is that of a mode's σ by position. For singular vectors u and v the
// change in σ is uᵀ·dJ·v, and second derivatives are symmetric in v and the move.
func (p *Part) gradient(mode *Mode, left []float64) []float64 {
	return p.System.Curvature(p.Position, mode.Vector).MulTransposed(left)
}

// Stiffening returns a step that raises the weak singular values: up the gradient
// of the sum of their logarithms, with each geometry's share capped smoothly.
func (p *Part) Stiffening() []float64 {
	step := make([]float64, p.System.Columns)
	for k := range p.Weak {
		mode := &p.Weak[k]
		sparse.AddScaled(step, 1/mode.Sigma, p.gradient(mode, p.Left(mode)))
	}
	for b, geometry := range p.System.Geometries {
		own := p.System.Of(step, b)
		floats.Scale(stiffeningStride*geometry.Reach/(sparse.Norm(own)+stiffeningStride/geometry.Reach), own)
	}
	return step
}
