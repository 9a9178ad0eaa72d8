package pointgroup

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/symmetry/action/actiontest"
	"riglint/analysis/internal/symmetry/schoenflies"
	"riglint/internal/constraint"
)

// A weaver writes a random model with a given group, turned and moved at random.
type weaver struct {
	*rand.Rand
	group     *schoenflies.Group
	subgroups [][]int
	dim       int
	frame     matrix
	offset    r3.Vec
	// noise is the most by which a point is moved off its place.
	noise float64
	marks []mark
	text  strings.Builder
	made  map[string]bool
}

func newWeaver(seed uint64, name schoenflies.Name, dim int) *weaver {
	w := &weaver{Rand: rand.New(rand.NewPCG(seed, uint64(name.Order()))), group: schoenflies.New(name, dim == 2), dim: dim, made: map[string]bool{}}
	w.subgroups = append(w.group.Subgroups(), []int{0})
	w.frame, w.offset = schoenflies.Frame(r3.Vec{Z: 1}, w.vector()), r3.Scale(10, w.vector())
	if dim == 3 {
		w.frame = schoenflies.Frame(w.vector(), w.vector())
	}
	return w
}

func (w *weaver) vector() r3.Vec {
	return vec([]float64{w.NormFloat64(), w.NormFloat64(), w.NormFloat64()}[:w.dim])
}

// special is a random vector that a subgroup keeps, up to a random sign if signs is set.
func (w *weaver) special(subgroup []int, signs bool) (sum r3.Vec) {
	v, irrep := w.vector(), w.IntN(len(w.group.Irreps))
	for _, e := range subgroup {
		weight := 1.0
		if signs && w.group.Irreps[irrep].Degree == 1 {
			weight = w.group.Character(irrep, w.group.ClassOf(e))
		}
		sum = r3.Add(sum, r3.Scale(weight/float64(len(subgroup)), w.group.Matrix(e).Apply(v)))
	}
	return sum
}

func (w *weaver) find(m mark) int {
	return slices.IndexFunc(w.marks, func(other mark) bool { return other.distance(m) < 1e-9 })
}

// orbit declares the images of a geometry, unless there would be more than most.
func (w *weaver) orbit(sort markSort, subgroup []int, most int) {
	at, axis := w.special(subgroup, false), r3.Vec{}
	if sort != pointMark {
		if axis = w.special(subgroup, true); r3.Norm(axis) < 1e-3 {
			return
		}
		axis = r3.Unit(axis)
	}
	if w.group.Order/len(subgroup) > most {
		return
	}
	for e := range w.group.Order {
		op := w.group.Matrix(e)
		m := newMark(sort, op.Apply(at), op.Apply(axis))
		if w.find(m) >= 0 {
			continue
		}
		write := func(v, offset r3.Vec) string {
			return actiontest.Vector(coordinates(r3.Add(w.frame.Apply(v), offset), w.dim)...)
		}
		place := write(op.Apply(at), r3.Add(w.offset, r3.Scale(w.noise*w.Float64(), r3.Unit(w.vector()))))
		format := [...]string{"point G%d = %s%.0s\n", "hyperplane G%d at %s normal %s\n", "line G%d at %s along %s\n"}[sort]
		fmt.Fprintf(&w.text, format, len(w.marks), place, write(op.Apply(axis), r3.Vec{}))
		w.marks = append(w.marks, m)
	}
}

// constrain writes a constraint and its images, each once and some backwards.
func (w *weaver) constrain(keyword string, operands ...int) {
	for e := range w.group.Order {
		var names []string
		for _, g := range operands {
			names = append(names, fmt.Sprint("G", w.find(w.marks[g].under(w.group.Matrix(e)))))
		}
		line := keyword + " " + strings.Join(names, " ")
		slices.Reverse(names)
		backwards := keyword + " " + strings.Join(names, " ")
		if !w.made[line] {
			w.made[line], w.made[backwards] = true, true
			w.text.WriteString([]string{line, backwards}[w.IntN(2)] + "\n")
		}
	}
}

// anyConstraint ties random geometries as they are drawn. The builder decides the
// kind, and refuses whole orbits alike.
func (w *weaver) anyConstraint() {
	a, b, c := w.IntN(len(w.marks)), w.IntN(len(w.marks)), w.IntN(len(w.marks))
	p, q := w.marks[a], w.marks[b]
	switch flats := p.sort != pointMark && q.sort != pointMark; {
	case w.IntN(16) == 0:
		w.constrain("fix", a)
	case w.IntN(16) == 0 && p.sort != pointMark:
		w.constrain("direction", a)
	case flats && p.sort != q.sort && math.Abs(r3.Dot(p.axis, q.axis)) < 1e-9 && w.lies(p, q) && w.IntN(2) == 0:
		w.constrain("on", a, b)
	case flats:
		w.constrain("angle", a, b)
		w.constrain("distance", a, b)
	case p.sort == q.sort && w.IntN(8) == 0:
		w.constrain("direction", a, b)
	case p.sort == q.sort && w.IntN(4) == 0:
		w.constrain("angle", a, c, b)
	default:
		w.constrain("distance", a, b)
	}
}

func (w *weaver) lies(p, q mark) bool {
	if p.sort == planeMark {
		p, q = q, p
	}
	return math.Abs(r3.Dot(r3.Sub(p.foot, q.foot), q.axis)) < 1e-9
}

// families has groups of every family, with odd and even axes, and large ones.
func families(t *testing.T) (names []schoenflies.Name) {
	t.Helper()
	for symbol := range strings.FieldsSeq(`C1 Cs Ci C2 C3 C4 C7 C2v C3v C4v C6v C2h C3h C4h C5h S4 S6 S8 S10 D2 D3 D4 D5
		D2h D3h D4h D6h D2d D3d D4d D5d T Td Th O Oh I Ih C18 C17v C18v C17h S20 D17 D18h D10d`) {
		name, ok := schoenflies.Parse(symbol)
		if !ok {
			t.Fatal(symbol)
		}
		names = append(names, name)
	}
	return names
}

func eachSetting(t *testing.T, test func(name schoenflies.Name, dim int)) {
	t.Helper()
	for _, name := range families(t) {
		if test(name, 3); name.InPlane() {
			test(name, 2)
		}
	}
}

func TestDetectsEveryFamilyAnywhereWithinTolerance(t *testing.T) {
	eachSetting(t, func(name schoenflies.Name, dim int) {
		for seed, noise := range []float64{0, 0, 7e-4, 7e-4} {
			w := newWeaver(uint64(seed), name, dim)
			if w.noise = noise; noise > 0 {
				w.text.WriteString("tolerance 0.001\n")
			}
			if seed%2 == 1 {
				w.offset = r3.Scale(5e5, w.offset) // survey coordinates
			}
			for range 4 {
				w.orbit(pointMark, []int{0}, 120)
			}
			for range 5 {
				w.constrain("distance", w.IntN(len(w.marks)), w.IntN(len(w.marks)))
			}
			if got := detect(t, actiontest.Sound(t, w.text.String())).Group.Name; got != name {
				t.Errorf("%v in %dD, seed %d: found %v", name, dim, seed, got)
			}
		}
	})
}

func TestCountEqualsTheCharactersOfTheKernels(t *testing.T) {
	met := map[constraint.ID]bool{}
	eachSetting(t, func(name schoenflies.Name, dim int) {
		for seed := range uint64(max(2, 40/name.Order())) {
			w := newWeaver(seed, name, dim)
			for try := 0; try < 12 && len(w.marks) < 14 || len(w.marks) < 2; try++ {
				w.orbit(markSort(w.IntN(dim)), w.subgroups[w.IntN(len(w.subgroups))], 20)
			}
			for try := 0; try < 14 && len(w.made) < 90; try++ {
				w.anyConstraint()
			}
			c := actiontest.Sound(t, w.text.String())
			if c.Rows == 0 || c.Rows > 260 {
				continue
			}
			symmetry := detect(t, c)
			if !symmetry.Has(name) {
				t.Fatalf("found %v, want %v in\n%s", symmetry.Group.Name, name, c.Source)
			}
			for _, row := range checkKernels(t, c, symmetry).Constraints {
				met[c.Equations[row.Example].Kind().ID] = true
			}
		}
	})
	for kind := constraint.PointDistance; kind <= constraint.Fix; kind++ {
		if !met[kind] && kind != constraint.CopyDistance {
			t.Errorf("no model had a constraint of kind %d", kind)
		}
	}
}

// checkKernels holds the count against the traces on kernels from a dense SVD.
func checkKernels(t *testing.T, c actiontest.Case, s *Symmetry) *Count {
	t.Helper()
	jacobian := c.Jacobian(c.X)
	dense := jacobian.Dense()
	motions, stresses := actiontest.Kernels(t, dense)
	var rigid [][]float64
	for _, v := range c.Rigid() {
		rigid = sparse.Extend(rigid, v, 0)
	}
	count, bundles := s.Count(jacobian, len(rigid)), s.scene.bundles
	for k, class := range s.Group.Classes {
		if k > 5 && k%4 != 0 && k < len(s.Group.Classes)-4 {
			continue
		}
		external := actiontest.Matrix(c.Columns, func(v []float64) []float64 { return s.Apply(class.Element, v) })
		internal := c.Internal(t, dense, external, func(e int) int {
			bundle := bundles.Of(c.System, c.X, e)
			return int(bundles.Members(s.bundles.image(class.Element, bundle))[slices.Index(bundles.Members(bundle), int32(e))])
		})
		want := actiontest.Trace(external, motions) - actiontest.Trace(external, rigid) - actiontest.Trace(internal, stresses)
		reduced := 0.0
		for i, net := range count.Net {
			reduced += float64(net) * s.Group.Character(i, k)
		}
		if math.Abs(count.Balance[k]-want) > 1e-6 || math.Abs(reduced-want) > 1e-6 {
			t.Fatalf("%v, %s: the count is %g (%g reduced), the kernels give %g, in\n%s", s.Group.Name, class.Name, count.Balance[k], reduced, want, c.Source)
		}
	}
	return count
}
