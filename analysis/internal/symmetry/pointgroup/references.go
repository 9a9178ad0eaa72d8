package pointgroup

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// arms lists the vectors that a symmetry must permute: the sites' feet and both
// ends of their axes. It keeps the colours.
type arms struct {
	vectors []r3.Vec
	colours []uint64
}

func (s *scene) arms() arms {
	var a arms
	for site, m := range s.sites.marks {
		colour := mix(s.colours[site], uint64(m.sort))
		a.vectors = append(a.vectors, m.foot)
		a.colours = append(a.colours, colour)
		if m.axis != (r3.Vec{}) {
			a.vectors = append(a.vectors, m.axis, r3.Scale(-1, m.axis))
			a.colours = append(a.colours, colour+1, colour+1)
		}
	}
	return a
}

// A reference is one vector, and every vector that a symmetry could take it to.
// It is the first of its cloud.
type reference struct {
	cloud
	// wobble bounds the error in the direction of each, in radians.
	wobble float64
}

func (r reference) vector(i int) r3.Vec { return r.marks[i].foot }

// fixedReference is an axis that every symmetry keeps.
func fixedReference(wobble float64, ends ...r3.Vec) reference {
	marks := make([]mark, len(ends))
	for i, end := range ends {
		marks[i].foot = end
	}
	return reference{newCloud(marks), wobble}
}

// rarest picks an arm that reaches well away from a unit or zero axis, and that has
// the fewest peers of its colour and length. Each arm may be off by slip.
func (a arms) rarest(axis r3.Vec, slip float64) reference {
	order := make([]int, len(a.vectors))
	lengths := make([]float64, len(a.vectors))
	for i, v := range a.vectors {
		order[i] = i
		lengths[i] = math.Sqrt(r3.Norm2(v))
	}
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(a.colours[i], a.colours[j]), cmp.Compare(lengths[i], lengths[j]), i-j)
	})
	_, farthest := longest(a.vectors, axis)
	// A run is the arms of one colour whose lengths could be equal.
	var peers, run []r3.Vec
	for k, i := range order {
		run = append(run, a.vectors[i])
		if k+1 < len(order) && a.colours[order[k+1]] == a.colours[i] && lengths[order[k+1]]-lengths[i] <= 2*slip {
			continue
		}
		if _, reach := longest(run, axis); reach >= farthest/2 && (peers == nil || len(run) < len(peers)) {
			peers = slices.Clone(run)
		}
		run = run[:0]
	}
	chosen, reach := longest(peers, axis)
	marks := []mark{{foot: chosen}}
	for _, v := range peers {
		if math.Abs(r3.Norm(v)-r3.Norm(chosen)) <= 2*slip {
			marks = append(marks, mark{foot: v})
		}
	}
	distinct, _ := merged(marks, slip)
	return reference{distinct, slip / reach}
}

const (
	// mostPolyhedral is the most images that a vector has under a polyhedral group.
	mostPolyhedral = 120
	// steadyAxis is the wobble, about a degree, up to which the moments are trusted
	// for an axis. It is empirical: past it, trying every peer is the safer way.
	steadyAxis = 0.02
)

// pole picks the first reference in space. Where even the rarest arm has many
// peers, the model is likely a ring, whose axis shows in its moments.
func (a arms) pole(slip float64) reference {
	pole := a.rarest(r3.Vec{}, slip)
	if len(pole.marks) <= mostPolyhedral {
		return pole
	}
	peers := make([]r3.Vec, len(pole.marks))
	for i := range peers {
		peers[i] = pole.vector(i)
	}
	for _, vectors := range [][]r3.Vec{peers, a.vectors} {
		if axis, wobble := oddAxis(vectors, slip); wobble < steadyAxis {
			return fixedReference(wobble, axis, r3.Scale(-1, axis))
		}
	}
	return pole
}

// oddAxis is the principal axis whose moment differs most from the other two.
// Every symmetry keeps the moments, and so that axis. Its wobble is the most that
// slips can change the moments, over the gap between them (Davis and Kahan).
func oddAxis(vectors []r3.Vec, slip float64) (axis r3.Vec, wobble float64) {
	var moments matrix
	for _, v := range vectors {
		addMoments(&moments, v)
	}
	values, axes := principal(moments)
	axis = axes[0]
	gap := values[1] - values[0]
	if values[2]-values[1] > gap {
		axis = axes[2]
		gap = values[2] - values[1]
	}
	return axis, 2 * slip * math.Sqrt(moments.Trace()*float64(len(vectors))) / gap
}
