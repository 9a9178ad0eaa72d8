package importer

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/internal/words"
)

// mergeVertices replaces each vertex by an earlier one within slack of it.
func (f *framework) mergeVertices(slack float64) {
	grid := newGrid(f.vertices[0].at, slack)
	index := make([]int, len(f.vertices))
	var kept []vertex
	var merged []string
	for i, v := range f.vertices {
		first := grid.find(v.at, func(k int) bool { return floats.Distance(kept[k].at, v.at, 2) <= slack })
		if first >= 0 {
			index[i] = first
			kept[first].held |= v.held
			merged = append(merged, v.name+" into "+kept[first].name)
			continue
		}
		index[i] = len(kept)
		grid.add(v.at, len(kept))
		kept = append(kept, v)
	}
	if len(merged) == 0 {
		return
	}
	f.notef("merged %s: %s", words.Count(len(merged), "repeated vertex"), some(merged))
	f.vertices = kept
	for i, e := range f.edges {
		f.edges[i].ends = [2]int{index[e.ends[0]], index[e.ends[1]]}
	}
	for _, face := range f.faces {
		for i, corner := range face.corners {
			face.corners[i] = index[corner]
		}
	}
}

// grid finds near neighbours by their shadow on one line. The line is oblique to
// every lattice, so that few vertices share a cell in any dimension.
type grid struct {
	origin, direction []float64
	cell              float64
	cells             map[int64][]int
}

func newGrid(origin []float64, slack float64) *grid {
	direction := make([]float64, len(origin))
	for axis := range direction {
		direction[axis] = math.Sin(float64(1 + axis*axis))
	}
	floats.Scale(1/floats.Norm(direction, 2), direction)
	return &grid{origin, direction, max(slack, math.SmallestNonzeroFloat64), map[int64][]int{}}
}

func (g *grid) key(at []float64) int64 {
	along := 0.0
	for axis, x := range at {
		along += (x - g.origin[axis]) * g.direction[axis]
	}
	return int64(math.Floor(along / g.cell))
}

func (g *grid) add(at []float64, index int) {
	key := g.key(at)
	g.cells[key] = append(g.cells[key], index)
}

// find returns an index near at that matches, or -1.
func (g *grid) find(at []float64, matches func(int) bool) int {
	key := g.key(at)
	for _, near := range [...]int64{key, key - 1, key + 1} {
		if i := slices.IndexFunc(g.cells[near], matches); i >= 0 {
			return g.cells[near][i]
		}
	}
	return -1
}

// tidyEdges leaves out edges of no length, and those that are there already. A
// labelled member stays even then: a doubled member is the truss's own redundancy.
func (f *framework) tidyEdges(slack float64) {
	seen := make(map[[2]int]bool, len(f.edges))
	used := make([]bool, len(f.vertices))
	var collapsed, repeated, unused []string
	f.edges = slices.DeleteFunc(f.edges, func(e edge) bool {
		a, b := e.ends[0], e.ends[1]
		key := [2]int{min(a, b), max(a, b)}
		again := seen[key]
		seen[key] = true
		switch {
		case a == b || f.vertices[a].at != nil && f.length(e) <= slack:
			if !again {
				collapsed = append(collapsed, f.describe(e))
			}
			return true
		case again && e.label == "":
			if !e.side {
				repeated = append(repeated, f.describe(e))
			}
			return true
		}
		used[a], used[b] = true, true
		return false
	})
	for i, v := range f.vertices {
		if !used[i] && v.at != nil {
			unused = append(unused, v.name)
		}
	}
	if len(collapsed) > 0 {
		f.notef("left out %s of no length: %s", words.Count(len(collapsed), "edge"), some(collapsed))
	}
	if len(repeated) > 0 {
		f.notef("left out %s: %s", words.Count(len(repeated), "repeated edge"), some(repeated))
	}
	if len(unused) > 0 {
		f.notef("no edge meets %s", some(unused))
	}
}

func (f *framework) describe(e edge) string {
	if e.label != "" {
		return e.label
	}
	return f.vertices[e.ends[0]].name + " " + f.vertices[e.ends[1]].name
}

// tidyFaces keeps the faces that define a plane, each once.
func (f *framework) tidyFaces(slack float64) {
	if f.dim != 3 {
		if f.dim > 3 && len(f.faces) > 0 {
			f.notef("faces are not held flat: above 3 dimensions a face is no hyperplane")
		}
		f.faces = nil
		return
	}
	var kept []face
	var thin, bent []string
	seen, worst := map[string]bool{}, 0.0
	for _, face := range f.faces {
		face.corners = distinct(face.corners)
		key := fmt.Sprint(slices.Sorted(slices.Values(face.corners)))
		if len(face.corners) < 4 || seen[key] {
			continue
		}
		seen[key] = true
		breadth, warp := f.flatness(face)
		if breadth <= slack {
			thin = append(thin, face.name)
			continue
		}
		if warp > slack {
			bent, worst = append(bent, face.name), max(worst, warp)
		}
		kept = append(kept, face)
	}
	f.faces = kept
	if len(thin) > 0 {
		f.notef("no plane for %s, whose corners lie on a line", some(thin))
	}
	if len(bent) > 0 {
		f.notef("%s not flat, by up to %.3g, and the solver will move the corners (--faces none leaves them): %s",
			words.Count(len(bent), "face")+words.Agree(len(bent), " is", " are"), worst, some(bent))
	}
}

func distinct(indices []int) []int {
	seen := make(map[int]bool, len(indices))
	return slices.DeleteFunc(indices, func(i int) bool {
		again := seen[i]
		seen[i] = true
		return again
	})
}

// flatness is how far a face's corners lie from their best line and their best plane.
func (f *framework) flatness(face face) (breadth, warp float64) {
	centre := make([]float64, 3)
	for _, corner := range face.corners {
		floats.AddScaled(centre, 1/float64(len(face.corners)), f.vertices[corner].at)
	}
	offsets := mat.NewDense(len(face.corners), 3, nil)
	for i, corner := range face.corners {
		floats.SubTo(offsets.RawRowView(i), f.vertices[corner].at, centre)
	}
	var svd mat.SVD
	if !svd.Factorize(offsets, mat.SVDThinV) {
		return 0, 0
	}
	var axes, local mat.Dense
	svd.VTo(&axes)
	local.Mul(offsets, &axes)
	for i := range face.corners {
		breadth, warp = max(breadth, math.Abs(local.At(i, 1))), max(warp, math.Abs(local.At(i, 2)))
	}
	return breadth, warp
}
