package action

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// Index finds near neighbours among items that each have a key, where no two
// keys differ by more than their items do. A projection on a skew line is such a
// key. Tolerances are tiny, so that a search seldom meets more than its answer.
type Index struct {
	entries []entry
	// Steps counts the items looked at, for a work budget.
	Steps int
}

type entry struct {
	key  float64
	item int
}

// NewIndex indexes the items below n.
func NewIndex(n int, key func(item int) float64) *Index {
	entries := make([]entry, n)
	for item := range entries {
		entries[item] = entry{key(item), item}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(cmp.Compare(a.key, b.key), a.item-b.item) })
	return &Index{entries: entries}
}

func (x *Index) first(key float64) int {
	return sort.Search(len(x.entries), func(i int) bool { return x.entries[i].key >= key })
}

// Nearest is the item at the least distance within radius, or -1.
//
// It walks outwards from the key, the nearer side first. A key's gap is a lower
// bound on the distance, so it can stop at a gap beyond the best distance so far.
func (x *Index) Nearest(key, radius float64, distance func(item int) float64) int {
	best := -1
	above := x.first(key)
	for below := above - 1; ; x.Steps++ {
		next := below
		if below < 0 || above < len(x.entries) && x.entries[above].key-key < key-x.entries[below].key {
			next = above
			above++
		} else {
			below--
		}
		if next == len(x.entries) || math.Abs(x.entries[next].key-key) > radius {
			return best
		}
		if d := distance(x.entries[next].item); d < radius || d == radius && best < 0 {
			best = x.entries[next].item
			radius = d
		}
	}
}

// Around calls visit for each item whose key is within radius.
func (x *Index) Around(key, radius float64, visit func(item int)) {
	for _, e := range x.entries[x.first(key-radius):] {
		if e.key > key+radius {
			return
		}
		x.Steps++
		visit(e.item)
	}
}
