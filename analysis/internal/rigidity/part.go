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
}

// Options say how a part's position is to be judged.
type Options struct {
	// Tolerance is how near a singular position must be to count as this one.
	Tolerance float64
	// Near is the distance within which weak modes are wanted.
	Near float64
}

// Analyze finds the rank and the rigid motions of a connected system at x.
func Analyze(ctx context.Context, s *equations.System, x equations.Position, options Options) (*Part, error) {
	p := &Part{System: s, Position: x, incidence: sync.OnceValue(s.Incidence)}
	jacobian, shortest := s.Jacobian(x), s.Shortest()
	tolerance := max(options.Tolerance, 100*s.Rounding)
	// No singular value changes faster than about three over the shortest length.
	// Past the caps, a linear estimate of the distance to zero means little.
	ceiling := min(0.2, 9*tolerance/shortest)
	gauge := Gauge{
		Ceiling: ceiling, Limit: max(ceiling, min(0.05, 3*options.Near/shortest)),
		IsZero:      func(mode *Mode, left []float64) bool { return p.measure(mode, left) <= tolerance },
		Sensitivity: func() *sparse.Matrix { return s.Curvature(x, s.Jitter(sparse.Seeded(8))) },
	}
	var beside crash.Group
	if s.Rows > fileOrderRows && s.Rows-s.Columns > fewStresses {
		beside.Go(func() error {
			plan, err := s.Structure()
			if err == nil {
				p.early, err = plan.Eliminate(ctx, jacobian, firstThreshold, false)
			}
			return err
		})
	}
	var err error
	p.Spectrum, err = Decompose(ctx, jacobian, s.Structure, gauge)
	if err = cmp.Or(err, beside.Wait()); err != nil {
		return nil, err
	}
	p.Noise = min(0.02, max(1e-8, 30*s.Rounding/shortest, 10*p.Dropped/p.Kept))
	p.Rigid = p.allowedMotions()
	return p, nil
}

// Flexes is the number of motions within the part that are not rigid.
func (p *Part) Flexes() int { return p.Nullity - len(p.Rigid) }

// measure sets the mode's Distance to σ over the gradient of σ by position. A
// slender structure has a small σ, but a far smaller gradient. It returns how
// far each single body must move if all help, which is what a tolerance bounds.
func (p *Part) measure(mode *Mode, left []float64) float64 {
	gradient := p.gradient(mode, left)
	total := 0.0
	for b := range p.System.Geometries {
		total += sparse.Norm(p.System.Of(gradient, b))
	}
	mode.Distance = mode.Sigma / sparse.Norm(gradient)
	if math.IsNaN(mode.Distance) {
		mode.Distance = math.Inf(1)
	}
	// Independent rounding errors never all help, but every stress gathers a share of them.
	stresses := max(0, p.System.Rows-p.System.Columns+p.System.Twists())
	return max(mode.Sigma/total, mode.Distance/(3*math.Sqrt(float64(1+stresses))))
}

func (p *Part) gradient(mode *Mode, left []float64) []float64 {
	return p.System.Curvature(p.Position, mode.Vector).MulTransposed(left)
}

// Stiffening returns a step that raises the weak singular values, moving each
// body by a tenth of its reach or less.
func (p *Part) Stiffening() []float64 {
	step := make([]float64, p.System.Columns)
	for k := range p.Weak {
		mode := &p.Weak[k]
		sparse.AddScaled(step, 1/mode.Sigma, p.gradient(mode, p.Left(mode)))
	}
	for b, body := range p.System.Geometries {
		own := p.System.Of(step, b)
		floats.Scale(0.1*body.Reach/(sparse.Norm(own)+0.1/body.Reach), own)
	}
	return step
}
