package action

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/symmetry/action/actiontest"
	"riglint/analysis/internal/symmetry/schoenflies"
)

func vec(v []float64) r3.Vec  { return r3.Vec{X: v[0], Y: v[1], Z: v[2]} }
func list(v r3.Vec) []float64 { return []float64{v.X, v.Y, v.Z} }

// operation is the isometry with this linear part that keeps a centre.
func operation(m schoenflies.Matrix, centre r3.Vec, image func(int) int) *Operation {
	return &Operation{
		Linear: slices.Concat(list(m[0]), list(m[1]), list(m[2])),
		Image:  image,
		Shift:  func(int) []float64 { return list(r3.Sub(centre, m.Apply(centre))) },
	}
}

// orbit is the powers of one operation.
type orbit struct {
	step  schoenflies.Matrix
	order int
}

var (
	zAxis  = r3.Vec{Z: 1}
	mirror = schoenflies.Diagonal(1, 1, -1)
	orbits = []orbit{
		{mirror, 2},
		{schoenflies.Diagonal(-1, -1, -1), 2},
		{schoenflies.Rotation(zAxis, 2*math.Pi/3), 3},
		{schoenflies.Rotation(zAxis, math.Pi/2).Mul(mirror), 4},
	}
)

// perCopy is how many geometries each copy in a symmetric model has.
const perCopy = 5

// model writes a copy of some points, a plane and a line for each power. The
// flats are anchored and directed at random, which no answer may depend on.
func (o orbit) model(t *testing.T) (actiontest.Case, *Operation) {
	t.Helper()
	random := sparse.Seeded(1)
	seeds := sparse.Random(random, perCopy+2, 3)
	var geometry, constraints strings.Builder
	power := schoenflies.Identity()
	for k := range o.order {
		moved := func(i int) r3.Vec { return power.Apply(vec(seeds[i])) }
		write := func(v r3.Vec) string { return actiontest.Vector(list(v)...) }
		normal, along := moved(5), moved(6)
		fmt.Fprintf(&geometry, "point A%d = %s; point B%[1]d = %[3]s; point C%[1]d = %[4]s;", k, write(moved(0)), write(moved(1)), write(moved(2)))
		fmt.Fprintf(&geometry, "hyperplane H%d at %s normal %s;", k,
			write(r3.Add(moved(3), r3.Cross(normal, vec(sparse.Random(random, 1, 3)[0])))), write(r3.Scale(random.NormFloat64(), normal)))
		fmt.Fprintf(&geometry, "line L%d at %s along %s;", k,
			write(r3.Add(moved(4), r3.Scale(random.NormFloat64(), along))), write(r3.Scale(random.NormFloat64(), along)))
		fmt.Fprintf(&constraints, `distance A%d B%d; angle A%[1]d B%[1]d C%[2]d; direction B%[1]d C%[1]d; fix C%[1]d
distance A%[1]d H%[1]d; distance B%[1]d L%[2]d; angle H%[1]d L%[1]d;`, k, (k+1)%o.order)
		power = o.step.Mul(power)
	}
	c := actiontest.Build(t, "dim 3;"+geometry.String()+constraints.String())
	var centre r3.Vec
	for k := range o.order {
		centre = r3.Add(centre, r3.Scale(1/float64(o.order), vec(c.At(c.X, k*perCopy))))
	}
	// The mean of an orbit is a point that the operation keeps.
	return c, operation(o.step, centre, func(b int) int { return (b + perCopy) % len(c.Geometries) })
}

// Internal fails the test unless J·external = internal·J for a matrix that takes each equation to its image.
func TestAnOperationCommutesWithTheRigidityMatrix(t *testing.T) {
	for _, o := range orbits {
		c, op := o.model(t)
		jacobian := c.Jacobian(c.X)
		external := actiontest.Matrix(c.Columns, func(v []float64) []float64 { return op.Apply(c.System, c.X, v) })
		image := func(e int) int { return (e + len(c.Equations)/o.order) % len(c.Equations) }
		c.Internal(t, jacobian.Dense(), external, image)

		var whole mat.Dense
		whole.Pow(external, o.order)
		if identity := actiontest.Matrix(c.Columns, slices.Clone); !mat.EqualApprox(&whole, identity, 1e-9) {
			t.Errorf("%v: power %d is not the identity", o.step, o.order)
		}

		bundles := NewBundles(c.System, c.X)
		rows := Rows{System: c.System, X: c.X, Jacobian: jacobian}
		for e, equation := range c.Equations {
			if got := rows.Compare(op, e, image(e)); got.Misfit > 1e-9 || got.Rank != equation.Rows {
				t.Errorf("%v, equation %d: %+v", o.step, e, got)
			}
			found := bundles.Image(bundles.Of(c.System, c.X, e), 0, func(g int32) int32 { return int32(op.Image(int(g))) })
			if found < 0 || bundles.First(found) != image(e) {
				t.Errorf("%v: equation %d goes to bundle %d, want equation %d", o.step, e, found, image(e))
			}
		}
	}
}

func TestTheWrongIsometryShowsAsAMisfit(t *testing.T) {
	c, op := orbits[0].model(t)
	op.Linear = nil
	rows := Rows{System: c.System, X: c.X, Jacobian: c.Jacobian(c.X)}
	if got := rows.Compare(op, 0, len(c.Equations)/2); got.Misfit < 0.01 {
		t.Errorf("a mirror's permutation passes without its matrix: %+v", got)
	}
}

// eachKeepingZ tries operations that keep the z axis, and so all of a model about it.
// The sign is -1 for those that reverse it and exchange the first two geometries.
func eachKeepingZ(t *testing.T, test func(c actiontest.Case, op *Operation, trace, sign float64)) {
	t.Helper()
	c := actiontest.Build(t, `dim 3; point A = (0, 0, 1); point B = (0, 0, -1); point O = (0, 0, 0)
hyperplane H at (1, 2, 0) normal (0, 0, 1); line L at (0, 0, 3) along (0, 0, 1)
distance A B; direction A B; fix O`)
	group := schoenflies.New(schoenflies.Name{Family: schoenflies.Dnh, N: 6}, false)
	for e := range group.Order {
		m := group.Matrix(e)
		sign := m[2].Z
		op := operation(m, vec(c.At(c.X, 2)), func(b int) int {
			if b < 2 && sign < 0 {
				return 1 - b
			}
			return b
		})
		test(c, op, m.Trace(), sign)
	}
}

// A point moves by a vector. A plane shifts along its normal and tilts across
// it, and a line does both across itself. A tilt changes sign with the axis.
func TestCharactersOfFreedomsFromTheMatrix(t *testing.T) {
	eachKeepingZ(t, func(c actiontest.Case, op *Operation, trace, sign float64) {
		across := trace - sign
		for b, want := range map[int]float64{2: trace, 3: sign + sign*across, 4: across + sign*across} {
			if got := op.Trace(c.System, c.X, b); math.Abs(got-want) > 1e-9 {
				t.Errorf("geometry %d under %v: got %g, want %g", b, op.Linear, got, want)
			}
		}
	})
}

// A length is a scalar, a direction is the relative velocity across the bar, and a fix is a vector.
func TestCharactersOfRowsFromTheMatrix(t *testing.T) {
	eachKeepingZ(t, func(c actiontest.Case, op *Operation, trace, sign float64) {
		rows := Rows{System: c.System, X: c.X, Jacobian: c.Jacobian(c.X)}
		for e, want := range []float64{1, sign * (trace - sign), trace} {
			if got := rows.Compare(op, e, e); math.Abs(got.Trace-want) > 1e-9 || got.Misfit > 1e-9 {
				t.Errorf("equation %d under %v: got %+v, want %g", e, op.Linear, got, want)
			}
		}
	})
}

func TestBundlesIgnoreSpelling(t *testing.T) {
	c := actiontest.Build(t, `point A = (0, 0); point B = (1, 0); point C = (0, 2)
distance A B; angle A B C; fix A; fix B in x; direction A B
distance B A; angle C B A; fix A in x y; fix B in y; angle B A C`)
	bundles := NewBundles(c.System, c.X)
	var got [][]int32
	for b := range bundles.Keys {
		got = append(got, bundles.Members(b))
	}
	slices.SortFunc(got, slices.Compare)
	if want := [][]int32{{0, 5}, {1, 6}, {2, 7}, {3}, {4}, {8}, {9}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// twistField is the motion of all the freedoms under one twist.
func twistField(s *equations.System, x equations.Position, centre, twist []float64) (field []float64) {
	for b, geometry := range s.Geometries {
		rows := make([]float64, geometry.Freedoms*len(twist))
		s.RigidRows(rows, x, b, centre, 1)
		for row := range slices.Chunk(rows, len(twist)) {
			field = append(field, floats.Dot(row, twist))
		}
	}
	return field
}

func TestAllowedTwistsSpanTheKernelOfARigidModel(t *testing.T) {
	const bar = "dim 3; point A = (0, 0, 0); point B = (1, 2, 0); distance A B;"
	const triangle = bar + "point C = (0, 1, 3); distance A C; distance B C;"
	for _, source := range []string{bar, bar + "fix A", triangle, triangle + "fix A", triangle + "fix A, B", triangle + "direction A C; fix B in z"} {
		c := actiontest.Build(t, source)
		jacobian := c.Jacobian(c.X)
		kernel, _ := actiontest.Kernels(t, jacobian.Dense())
		centre := []float64{0.3, -0.2, 0.1}
		var fields [][]float64
		for _, twist := range AllowedTwists(c.System, c.X, jacobian, centre, len(kernel)) {
			field := twistField(c.System, c.X, centre, twist)
			if strain := sparse.Norm(jacobian.Mul(field)); strain > 1e-6 {
				t.Errorf("a twist strains by %g in\n%s", strain, c.Source)
			}
			fields = append(fields, field)
		}
		if got := len(sparse.Span(fields, 1e-3)); got != len(kernel) {
			t.Errorf("got %d motions, want %d in\n%s", got, len(kernel), c.Source)
		}
	}
}

func TestIndexAgainstEveryItem(t *testing.T) {
	random := sparse.Seeded(2)
	items := sparse.Random(random, 200, 2)
	index := NewIndex(len(items), func(item int) float64 { return items[item][0] })
	const radius = 0.15
	for _, at := range sparse.Random(random, 300, 2) {
		distance := func(item int) float64 { return floats.Distance(at, items[item], 2) }
		nearest := -1
		var around []int
		for item := range items {
			if distance(item) <= radius && (nearest < 0 || distance(item) < distance(nearest)) {
				nearest = item
			}
			if math.Abs(items[item][0]-at[0]) <= radius {
				around = append(around, item)
			}
		}
		if got := index.Nearest(at[0], radius, distance); got != nearest {
			t.Fatalf("nearest to %v: got %d, want %d", at, got, nearest)
		}
		var visited []int
		index.Around(at[0], radius, func(item int) { visited = append(visited, item) })
		slices.Sort(visited)
		if !slices.Equal(visited, around) {
			t.Fatalf("around %v: got %v, want %v", at, visited, around)
		}
	}
}
