package pointgroup

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/numeric/quadratic"
	"riglint/analysis/internal/symmetry/action"
	"riglint/analysis/internal/symmetry/schoenflies"
)

type matrix = schoenflies.Matrix

// A mark is where something lies, seen from the centre, in units of the extent.
type mark struct {
	sort markSort
	// foot is its point nearest the centre. The axis is zero for a point, and
	// its sign means nothing.
	foot, axis r3.Vec
	// radius is above zero for a circle, which is marked as a point with that size.
	radius float64
	// pitch is that of a screw, which is marked as its line. A mirror changes its sign.
	pitch float64
}

func (m mark) isPoint() bool { return m.sort == pointMark && m.radius == 0 }

// A markSort tells marks apart that no operation takes to one another.
type markSort uint8

const (
	pointMark markSort = iota
	// planeMark is a hyperplane, and so in the plane a line.
	planeMark
	lineMark
	// directionMark is all that a joint has which may shift anywhere across or along its axis.
	directionMark
	// heldAxis and freeAxis are the one axis that some roller holds, or leaves free.
	// They have a direction and no place.
	heldAxis
	freeAxis
)

// flatWeight scales a flat's axis. An error of one tolerance in its angle also
// moves its foot, so each of the two counts half.
const flatWeight = 0.5

// newMark marks the sort through at.
func newMark(sort markSort, at, axis r3.Vec) mark {
	along := r3.Scale(r3.Dot(at, axis), axis)
	switch sort {
	case pointMark:
		return mark{sort: sort, foot: at}
	case planeMark:
		at = along
	case lineMark:
		at = r3.Sub(at, along)
	default:
		at = r3.Vec{}
	}
	return mark{sort: sort, foot: r3.Scale(flatWeight, at), axis: r3.Scale(flatWeight, axis)}
}

func (m mark) under(op matrix) mark {
	m.foot = op.Apply(m.foot)
	if m.sort != pointMark {
		m.axis = op.Apply(m.axis)
		m.pitch = m.pitchUnder(op)
	}
	return m
}

func (m mark) pitchUnder(op matrix) float64 {
	if m.pitch == 0 || op.Proper() {
		return m.pitch
	}
	return -m.pitch
}

// facing gives the mark the sign of axis that is nearer the other's.
func (m mark) facing(other mark) mark {
	if r3.Dot(m.axis, other.axis) < 0 {
		m.axis = r3.Scale(-1, m.axis)
	}
	return m
}

func (m mark) distance(other mark) float64 {
	if m.sort != other.sort || m.isPoint() != other.isPoint() {
		return math.Inf(1)
	}
	d := math.Sqrt(r3.Norm2(r3.Sub(m.foot, other.foot)))
	if m.sort != pointMark {
		// However fine a thread and however coarse the tolerance, it has a hand.
		if cmp.Compare(m.pitch, 0) != cmp.Compare(other.pitch, 0) {
			return math.Inf(1)
		}
		d = max(d, math.Sqrt(r3.Norm2(r3.Sub(m.facing(other).axis, other.axis))), math.Abs(m.pitch-other.pitch))
	}
	return max(d, math.Abs(m.radius-other.radius))
}

// footLine and axisLine are lines that no drawing is likely to be square to.
// Neither is longer than 1, so no two keys differ by more than their marks do.
var (
	footLine = r3.Vec{X: 0.7548776662, Y: 0.5698402910, Z: 0.3247179572}
	axisLine = r3.Vec{X: 0.4301597090, Y: -0.7071067812, Z: 0.5612310242}
)

// key projects the mark on those lines, for an index.
func (m mark) key() float64 {
	key := r3.Dot(m.foot, footLine)
	if !m.isPoint() {
		// No mark has both an axis and a radius.
		key = (key + math.Abs(r3.Dot(m.axis, axisLine)) + m.radius) / 2
	}
	return key
}

// mean averages marks of one sort.
func mean(marks []mark) mark {
	sum := mark{sort: marks[0].sort}
	for _, m := range marks {
		sum.foot = r3.Add(sum.foot, m.foot)
		sum.axis = r3.Add(sum.axis, m.facing(marks[0]).axis)
		sum.radius += m.radius
		sum.pitch += m.pitch
	}
	share := 1 / float64(len(marks))
	return mark{sum.sort, r3.Scale(share, sum.foot), r3.Scale(share, sum.axis), share * sum.radius, share * sum.pitch}
}

// A cloud is a searchable set of marks.
type cloud struct {
	marks []mark
	index *action.Index
}

func newCloud(marks []mark) cloud {
	return cloud{marks, action.NewIndex(len(marks), func(i int) float64 { return marks[i].key() })}
}

// merged makes a cloud with one mark for those within radius of each other, and
// says which one each became.
func merged(marks []mark, radius float64) (cloud, []int32) {
	all := newCloud(marks)
	into := make([]int32, len(marks))
	taken := make([]bool, len(marks))
	var distinct, crowd []mark
	for first, m := range marks {
		if taken[first] {
			continue
		}
		crowd = crowd[:0]
		all.index.Around(m.key(), radius, func(i int) {
			if !taken[i] && m.distance(marks[i]) <= radius {
				into[i] = int32(len(distinct))
				taken[i] = true
				crowd = append(crowd, marks[i])
			}
		})
		distinct = append(distinct, mean(crowd))
	}
	if len(distinct) == len(marks) {
		return all, into
	}
	return newCloud(distinct), into
}

func (c cloud) nearest(m mark, radius float64) int {
	return c.index.Nearest(m.key(), radius, func(i int) float64 { return m.distance(c.marks[i]) })
}

// permuted says where op takes each mark. It is nil unless that is one to one.
func (c cloud) permuted(op matrix, radius float64) []int32 {
	images := make([]int32, len(c.marks))
	taken := make([]bool, len(c.marks))
	for i, m := range c.marks {
		image := c.nearest(m.under(op), radius)
		if image < 0 || taken[image] {
			return nil
		}
		images[i] = int32(image)
		taken[image] = true
	}
	return images
}

// momentRounding is the share of all the moments below which one is rounding error.
const momentRounding = 1e-13

// A twist sums pairs of nearby marks to the small rotation that best takes the
// first of each to the second.
//
// It is linear least squares: the turn solves inertia·turn = torque, which is
// diagonal in the principal axes. About an axis without inertia it does not turn.
type twist struct {
	// moments is the sum of v·vᵀ.
	moments matrix
	torque  r3.Vec
}

func (t *twist) add(from, to mark) {
	t.pull(from.foot, to.foot)
	if from.sort != pointMark {
		t.pull(from.axis, to.facing(from).axis)
	}
}

func (t *twist) pull(from, to r3.Vec) {
	addMoments(&t.moments, from)
	t.torque = r3.Add(t.torque, r3.Cross(from, to))
}

func (t *twist) rotation() matrix {
	spreads, axes := principal(t.moments)
	var turn r3.Vec
	for i, axis := range axes {
		if inertia := t.moments.Trace() - spreads[i]; inertia > momentRounding*t.moments.Trace() {
			turn = r3.Add(turn, r3.Scale(r3.Dot(t.torque, axis)/inertia, axis))
		}
	}
	return rotationBy(turn)
}

func rotationBy(turn r3.Vec) matrix {
	if angle := r3.Norm(turn); angle > 0 {
		return schoenflies.Rotation(r3.Scale(1/angle, turn), angle)
	}
	return schoenflies.Identity()
}

func addMoments(m *matrix, v r3.Vec) {
	m[0] = r3.Add(m[0], r3.Scale(v.X, v))
	m[1] = r3.Add(m[1], r3.Scale(v.Y, v))
	m[2] = r3.Add(m[2], r3.Scale(v.Z, v))
}

// principal gives a symmetric matrix's eigenvalues, ascending, and its eigenvectors as rows.
func principal(m matrix) (values []float64, axes matrix) {
	values, vectors := quadratic.EigenOrZero(mat.NewSymDense(3, flatten(m, 3)))
	for i := range axes {
		axes[i] = r3.Vec{X: vectors.At(0, i), Y: vectors.At(1, i), Z: vectors.At(2, i)}
	}
	return values, axes
}

// flatten lists the first dim rows and columns.
func flatten(m matrix, dim int) []float64 {
	entries := make([]float64, 0, dim*dim)
	for _, row := range m[:dim] {
		entries = append(entries, coordinates(row, dim)...)
	}
	return entries
}

// vec places up to three coordinates in space.
func vec(coordinates []float64) r3.Vec {
	var c [3]float64
	copy(c[:], coordinates)
	return r3.Vec{X: c[0], Y: c[1], Z: c[2]}
}

func coordinates(v r3.Vec, dim int) []float64 { return []float64{v.X, v.Y, v.Z}[:dim] }
