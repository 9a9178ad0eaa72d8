package sparse

import "slices"

const (
	// teams is how many cores a solve can use. It is fixed, since the order of
	// the sums, and so their rounding, must not depend on the machine.
	teams = 4
	// branchesPerTeam gives each team a few branches, to even out their sizes.
	branchesPerTeam = 3
)

// Solve replaces each vector b by (JᵀJ + damping²·I)⁻¹·b. That matrix is RᵀR, so
// it takes one substitution forward and one back. Eight vectors cost little more than two.
func (qr *QR) Solve(vectors ...[]float64) {
	if len(vectors) == 1 {
		qr.solveOne(vectors[0])
		return
	}
	s := qr.structure
	x := make([]float64, len(s.place)*panel)
	for batch := range slices.Chunk(vectors, panel) {
		for j, place := range s.place {
			own := lanes(x, int(place))
			*own = [panel]float64{}
			for k, b := range batch {
				own[k] = b[j]
			}
		}
		qr.sweep(x)
		for j, place := range s.place {
			own := lanes(x, int(place))
			for k, b := range batch {
				b[j] = own[k]
			}
		}
	}
}

// crown is the top of the tree of fronts, and the branches that hang from it.
// The split depends on the pattern alone, so sums round alike on any number of cores.
type crown struct {
	fronts, branches []int32
	// places are the crown's pivots, and slot gives each its index among them.
	places, slot []int32
}

func (s *Structure) findCrown() {
	grain := s.work / (teams * branchesPerTeam)
	c := &s.crown
	c.slot = make([]int32, len(s.place))
	for f, front := range s.fronts {
		if s.work >= parallelWork && front.work <= grain {
			continue
		}
		c.fronts = append(c.fronts, int32(f))
		for _, place := range front.columns[:front.pivots] {
			c.slot[place] = int32(len(c.places))
			c.places = append(c.places, place)
		}
	}
	for f := len(s.fronts) - 1; f >= 0; f-- {
		if _, inCrown := slices.BinarySearch(c.fronts, int32(f)); !inCrown {
			c.branches = append(c.branches, int32(f))
			f = int(s.fronts[f].subtree)
		}
	}
}

// sweep solves with Rᵀ and then with R, the branches side by side.
func (qr *QR) sweep(x []float64) {
	s := qr.structure
	// Each team takes every so-many-th branch, and totals what they add to the crown.
	var totals [teams][]float64
	inTeams := func(visit func(team int, branch *front, from, to int, scratch []float64)) {
		shareOut(min(teams, len(s.crown.branches)), s.fill*panel, func(team int) {
			scratch := make([]float64, s.widest*panel)
			for k := team; k < len(s.crown.branches); k += teams {
				branch := &s.fronts[s.crown.branches[k]]
				visit(team, branch, int(branch.subtree), int(s.crown.branches[k]), scratch)
			}
		})
	}
	inTeams(func(team int, branch *front, from, to int, scratch []float64) {
		if totals[team] == nil {
			totals[team] = make([]float64, len(s.crown.places)*panel)
		}
		for f := from; f <= to; f++ {
			qr.forward(&s.fronts[f], x, scratch, branch.columns[branch.pivots-1], totals[team])
		}
	})
	for _, total := range totals {
		for k, place := range s.crown.places[:len(total)/panel] {
			AddScaled(lanes(x, int(place))[:], 1, lanes(total, k)[:])
		}
	}
	scratch := make([]float64, s.widest*panel)
	for _, f := range s.crown.fronts {
		qr.forward(&s.fronts[f], x, scratch, int32(len(s.place)), nil)
	}
	for _, f := range slices.Backward(s.crown.fronts) {
		qr.backward(&s.fronts[f], x, scratch)
	}
	inTeams(func(_ int, _ *front, from, to int, scratch []float64) {
		for f := to; f >= from; f-- {
			qr.backward(&s.fronts[f], x, scratch)
		}
	})
}

// lanes is entry i of each of a panel of vectors, which are stored interleaved.
func lanes(x []float64, i int) *[panel]float64 { return (*[panel]float64)(x[i*panel:]) }

// forward eliminates a front's pivots. Its changes to the places after last go to total.
func (qr *QR) forward(front *front, x, scratch []float64, last int32, total []float64) {
	width := len(front.columns)
	upper := qr.upper[front.offset:]
	own := x[int(front.columns[0])*panel:]
	rest := front.columns[front.pivots:]
	for i := range front.pivots {
		subtractProduct(1, panel, i, view{upper[i:], 1, width}, own, panel, own[i*panel:], panel)
		divide(lanes(own, i), upper[i*width+i])
	}
	home := func(place int32) *[panel]float64 {
		if place > last {
			return lanes(total, int(qr.structure.crown.slot[place]))
		}
		return lanes(x, int(place))
	}
	for k, place := range rest {
		*lanes(scratch, k) = *home(place)
	}
	subtractProduct(len(rest), panel, front.pivots, view{upper[front.pivots:], 1, width}, own, panel, scratch, panel)
	for k, place := range rest {
		*home(place) = *lanes(scratch, k)
	}
}

// backward solves for a front's pivots, once the places after them are known.
func (qr *QR) backward(front *front, x, scratch []float64) {
	width := len(front.columns)
	upper := qr.upper[front.offset:]
	own := x[int(front.columns[0])*panel:]
	rest := front.columns[front.pivots:]
	for k, place := range rest {
		*lanes(scratch, k) = *lanes(x, int(place))
	}
	subtractProduct(front.pivots, panel, len(rest), view{upper[front.pivots:], width, 1}, scratch, panel, own, panel)
	for i := front.pivots - 1; i >= 0; i-- {
		later := view{upper[i*width+i+1:], width, 1}
		subtractProduct(1, panel, front.pivots-i-1, later, own[(i+1)*panel:], panel, own[i*panel:], panel)
		divide(lanes(own, i), upper[i*width+i])
	}
}

func divide(x *[panel]float64, by float64) {
	factor := 1 / by
	for k := range x {
		x[k] *= factor
	}
}
