package sparse

import "slices"

// The elimination uses threshold pivoting, as multifrontal LU does. The values
// are empirical: each trades the growth of rounding errors for sparsity or time.
const (
	// A pivot is taken if it is safePivot in size, for rows whose entries are of
	// order one, or else pivotShare of its row's largest. A smaller one may be
	// nearly dependent in this front only, so its column waits for the parent.
	safePivot  = 0.05
	pivotShare = 0.02
	// rookMargin is how much larger a rival must be to displace a pivot. Above 1
	// it makes the pivot grow geometrically, which ends the search soon.
	rookMargin = 4
	// narrowFront is the width up to which looking for dependent rows is always cheap.
	narrowFront = 32
	// crowdedFront is the rows for each column from which a wider front is searched
	// too. Its rank is at most its width, so it is sure to lose a fifth of them.
	crowdedFront = 1.25
)

// remainder is the rows that a front passes up, over the given places. The first
// delayed of those are columns that no pivot was large enough to eliminate.
type remainder struct {
	places  []int32
	delayed int
	data    []float64
}

// eliminator reduces one front after another.
type eliminator struct {
	*Echelon
	workspace
	matrix     *Matrix
	least      float64
	keepRecord bool
	remainders []remainder
	kept       []bool
	log        record
	// places are the front's columns, and local maps them back.
	local, places []int32
}

func (w *eliminator) reduce(f int) {
	summed := w.assemble(&w.structure.fronts[f])
	out := w.gather(w.eliminateSummed(summed), summed)
	lasting := len(w.log.steps)
	passed := slices.Clone(w.active)
	root := summed == len(w.places)
	// The rows go up as they are now: reduced among themselves, they would no
	// longer each stand for one row of the matrix.
	width := len(out.places)
	if root || width <= narrowFront || float64(len(passed)) >= crowdedFront*float64(width) {
		w.findDependent(int32(f))
		count := 0
		for k, i := range passed {
			if row := w.log.rows[i]; w.grave[row] < 0 {
				copy(out.data[count*width:], out.data[k*width:(k+1)*width])
				passed[count] = i
				w.kept[row] = root
				count++
			}
		}
		if count == len(passed) {
			// No row vanished, so no circuit needs the search's steps.
			w.log.truncate(lasting)
		}
		passed = passed[:count]
	}
	w.remainders[f] = out
	w.records[f] = record{
		rows: slices.Clone(w.log.rows), passed: passed, steps: slices.Clone(w.log.steps), lasting: lasting,
		targets: slices.Clone(w.log.targets), multipliers: slices.Clone(w.log.multipliers),
	}
}

// assemble fills the front, and returns how many of its columns appear in no later row.
func (w *eliminator) assemble(front *front) (summed int) {
	w.log.truncate(0)
	w.log.rows = append(w.log.rows[:0], front.rows...)
	w.places = w.places[:0]
	for _, c := range front.children {
		w.places = append(w.places, w.remainders[c].places[:w.remainders[c].delayed]...)
		for _, i := range w.records[c].passed {
			w.log.rows = append(w.log.rows, w.records[c].rows[i])
		}
	}
	summed = len(w.places) + front.pivots
	w.places = append(w.places, front.columns...)
	for k, place := range w.places {
		w.local[place] = int32(k)
	}
	w.reset(len(w.log.rows), len(w.places))
	for k, i := range front.rows {
		index, value := w.matrix.Row(int(i))
		for n, j := range index {
			w.row(k)[w.local[w.structure.place[j]]] = value[n]
		}
	}
	next := len(front.rows)
	for _, c := range front.children {
		in := w.remainders[c]
		for n, place := range in.places {
			in.places[n] = w.local[place]
		}
		for k := range w.records[c].passed {
			row := w.row(next)
			values := in.data[k*len(in.places):][:len(in.places)]
			for n, j := range in.places {
				row[j] = values[n]
			}
			next++
		}
		w.spare.giveBack(in.data)
		w.remainders[c] = remainder{}
	}
	return summed
}

// eliminateSummed eliminates the first columns, and returns those it must delay.
func (w *eliminator) eliminateSummed(summed int) (delayed []int32) {
	for j := range summed {
		switch k, size := Largest(w.loadColumn(j)); {
		case size <= w.least:
			w.clearColumn(j)
		case size >= safePivot || size >= pivotShare*MaxAbs(w.loadRow(k)):
			w.kept[w.log.rows[w.active[k]]] = true
			w.pivot(k, j)
		default:
			delayed = append(delayed, int32(j))
		}
		if delayed == nil {
			w.cleared = j / panel * panel
		}
	}
	w.flush()
	return delayed
}

// gather copies out the active rows, over the delayed columns and those past summed.
func (w *eliminator) gather(delayed []int32, summed int) remainder {
	out := remainder{delayed: len(delayed)}
	for _, j := range delayed {
		out.places = append(out.places, w.places[j])
	}
	out.places = append(out.places, w.places[summed:]...)
	out.data = w.spare.borrow(len(w.active) * len(out.places))
	for k := range w.active {
		for _, j := range delayed {
			out.data = append(out.data, w.row(k)[j])
		}
		out.data = append(out.data, w.row(k)[summed:len(w.places)]...)
	}
	return out
}

// findDependent reduces the active rows among themselves, with pivots that are
// large in both their row and their column, and notes those that vanish. This is
// rook pivoting, which shows the rank almost as surely as complete pivoting.
func (w *eliminator) findDependent(f int32) {
	for len(w.active) > 0 {
		k := len(w.active) - 1
		j, size := Largest(w.loadRow(k))
		if size <= w.least {
			w.grave[w.log.rows[w.active[k]]] = f
			w.retire(k)
			continue
		}
		for {
			rival, larger := Largest(w.loadColumn(j))
			if larger <= rookMargin*size {
				break
			}
			k = rival
			j, size = Largest(w.loadRow(k))
		}
		w.pivot(k, j)
	}
}

func (w *eliminator) pivot(k, j int) {
	source := w.active[k]
	multipliers := w.workspace.pivot(k, j)
	if !w.keepRecord {
		return
	}
	for n, multiplier := range multipliers {
		if multiplier != 0 {
			w.log.targets = append(w.log.targets, w.active[n])
			w.log.multipliers = append(w.log.multipliers, multiplier)
		}
	}
	w.log.steps = append(w.log.steps, rowStep{source, int32(len(w.log.targets))})
}
