package solver

import "slices"

const (
	// firstWindow is the number of equations around a misfit that is tried first.
	// In a triangulated mesh that holds the wheels about both ends of a bar.
	firstWindow = 48
	// windowGrowth doubles the width of a window in the plane, and keeps the cost
	// of all the windows near that of the last.
	windowGrowth = 4
	// flopsPerListing is the cost, by equation, of listing a system's incidences.
	flopsPerListing = 100
)

// localise looks for a failing set in growing neighbourhoods of the equation
// centre, of up to most equations and without those set aside.
func (q *inquiry) localise(whole trial, centre int32, aside []int32, most int) (near trial, found bool, err error) {
	if most < firstWindow {
		return near, false, nil
	}
	nearest := whole.around(centre, most)
	q.work.SpendFlops(flopsPerListing * float64(len(whole.equations)))
	for size := firstWindow; size <= most; size *= windowGrowth {
		window := without(nearest[:min(size, len(nearest))], aside...)
		if len(window) == 0 {
			continue
		}
		slices.Sort(window)
		near, err = q.try(window, false)
		if err != nil {
			return near, false, err
		}
		if !near.Met && near.Settled {
			return near, true, nil
		}
	}
	return near, false, nil
}

// around lists the trial's equations breadth first from centre,
// until it has the wanted number or more.
func (t trial) around(centre int32, wanted int) []int32 {
	incidence := t.system.Incidence()
	queued := make([]bool, len(t.equations))
	reached := make([]bool, len(incidence))
	queue := []int32{int32(t.index(centre))}
	queued[queue[0]] = true
	for k := 0; k < len(queue) && len(queue) < wanted; k++ {
		for _, g := range t.system.Equations[queue[k]].Operands() {
			if reached[g] {
				continue
			}
			reached[g] = true
			for _, e := range incidence[g] {
				if !queued[e] {
					queued[e] = true
					queue = append(queue, e)
				}
			}
		}
	}
	for k, e := range queue {
		queue[k] = t.equations[e]
	}
	return queue
}
