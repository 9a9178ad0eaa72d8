package sparse

import (
	"context"
	"runtime"
	"sync/atomic"

	"riglint/internal/crash"
)

// These values are empirical. They change the time taken and never a result.
const (
	// parallelWork is the least work that repays starting goroutines.
	parallelWork = 2e7
	// entriesPerWorker is the same for a pass over memory.
	entriesPerWorker = 1 << 18
	// tasksPerWorker cuts the tree finely enough that the workers end together.
	tasksPerWorker = 16
	// Small fronts take microseconds, so the context is asked after every
	// frontsPerPoll of them, and before each one wider than slowFront.
	frontsPerPoll = 32
	slowFront     = 256
	// readsPerEntry allows for the matrix or basis that work on a vector reads too.
	readsPerEntry = 8
)

// climb visits every front after its children, on several cores where that
// pays. Each worker gets its own visitor. No result depends on the schedule.
func (s *Structure) climb(ctx context.Context, newVisitor func() func(f int)) error {
	run := func(visit func(int), from, to int) error {
		for f := from; f <= to; f++ {
			if f%frontsPerPoll == 0 || len(s.fronts[f].columns) > slowFront {
				if err := ctx.Err(); err != nil {
					return err
				}
			}
			visit(f)
		}
		return nil
	}
	workers := runtime.GOMAXPROCS(0)
	if workers == 1 || s.work < parallelWork {
		return run(newVisitor(), 0, len(s.fronts)-1)
	}
	// Small subtrees are taken whole. Whoever ends a front's last child goes on to it.
	grain := s.work / float64(tasksPerWorker*workers)
	parent := filled(len(s.fronts), -1)
	waiting := make([]atomic.Int32, len(s.fronts))
	var starts []int32
	for f, front := range s.fronts {
		waiting[f].Store(int32(len(front.children)))
		for _, child := range front.children {
			parent[child] = int32(f)
		}
	}
	small := func(f int32) bool { return s.fronts[f].work <= grain || len(s.fronts[f].children) == 0 }
	for f := range int32(len(s.fronts)) {
		if small(f) && (parent[f] < 0 || !small(parent[f])) {
			starts = append(starts, f)
		}
	}
	var taken atomic.Int32
	var group crash.Group
	for range workers {
		group.Go(func() error {
			visit := newVisitor()
			for k := int(taken.Add(1)); k <= len(starts); k = int(taken.Add(1)) {
				f := starts[k-1]
				from := s.fronts[f].subtree
				for {
					if err := run(visit, int(from), int(f)); err != nil {
						return err
					}
					f = parent[f]
					if f < 0 {
						break
					}
					childrenLeft := waiting[f].Add(-1)
					if childrenLeft > 0 {
						break
					}
					from = f
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// ForEach does independent work on each of some vectors, on several cores if they are long.
func ForEach(vectors [][]float64, work func(k int, v []float64)) {
	if len(vectors) > 0 {
		shareOut(len(vectors), readsPerEntry*len(vectors)*len(vectors[0]), func(k int) { work(k, vectors[k]) })
	}
}

// shareOut runs independent tasks, on several cores if they cover enough entries.
func shareOut(tasks, entries int, run func(task int)) {
	workers := min(tasks, entries/entriesPerWorker)
	if workers > 1 {
		workers = min(workers, runtime.GOMAXPROCS(0))
	}
	if workers <= 1 {
		for task := range tasks {
			run(task)
		}
		return
	}
	var group crash.Group
	for w := range workers {
		group.Go(func() error {
			for task := w * tasks / workers; task < (w+1)*tasks/workers; task++ {
				run(task)
			}
			return nil
		})
	}
	_ = group.Wait() // no task returns an error
}
