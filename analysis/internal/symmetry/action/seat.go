package action

import (
	"cmp"
	"iter"
	"slices"

	"riglint/internal/constraint"
)

// A Seat tells apart the joints of one kind between the same two bodies. For each body it
// names a site: the place, line or direction at which it has the joint. The zero Seat has none.
type Seat struct {
	// ends holds one more than each site.
	ends [2]int32
}

// SeatAt is the seat of a joint that its first body has at one site, and its second at another or the same.
func SeatAt(first, second int32) Seat { return Seat{[2]int32{first + 1, second + 1}} }

// IsEmpty reports whether the seat has no sites.
func (s Seat) IsEmpty() bool { return s == Seat{} }

// Site is that of the first or the second body. The seat must not be empty.
func (s Seat) Site(end int) int32 { return s.ends[end] - 1 }

// Sites yields each end with its site, or nothing for an empty seat.
func (s Seat) Sites() iter.Seq2[int, int32] {
	return func(yield func(int, int32) bool) {
		if !s.IsEmpty() && yield(0, s.Site(0)) {
			yield(1, s.Site(1))
		}
	}
}

func (s Seat) compare(other Seat) int {
	return cmp.Or(int(s.ends[0]-other.ends[0]), int(s.ends[1]-other.ends[1]))
}

// standardise puts a key's operands in order. Those of a joint may
// always be exchanged, as long as each takes its own site along.
func (k *Key) standardise() {
	if k.Seat.IsEmpty() {
		constraint.KindOf(k.Kind).Standardise(k.Operands)
	} else if k.Operands[0] > k.Operands[1] {
		slices.Reverse(k.Operands)
		slices.Reverse(k.Seat.ends[:])
	}
}

// SeatedImage is Image for a bundle with a seat. Land says where each site goes, or gives -1.
func (b *Bundles) SeatedImage(bundle int, land, move func(int32) int32) int {
	key := b.Keys[bundle]
	bodies := [2]int32{move(key.Operands[0]), move(key.Operands[1])}
	sites := [2]int32{land(key.Seat.Site(0)), land(key.Seat.Site(1))}
	if min(bodies[0], bodies[1], sites[0], sites[1]) < 0 {
		return -1
	}
	key.Operands = bodies[:]
	key.Seat = SeatAt(sites[0], sites[1])
	return b.findAsMany(key, bundle)
}
