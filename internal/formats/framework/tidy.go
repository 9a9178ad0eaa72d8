package framework

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/internal/formats/input"
	"riglint/internal/words"
)

// mergeVertices replaces each vertex by an earlier one within slack of it.
func (f *Framework) mergeVertices(slack float64) {
	grid := newGrid(f.Vertices[0].At, slack)
	index := make([]int, len(f.Vertices))
	var kept []Vertex
	var merged []string
	for i, v := range f.Vertices {
		first := grid.find(v.At, func(k int) bool { return floats.Distance(kept[k].At, v.At, 2) <= slack })
		if first >= 0 {
			index[i] = first
			kept[first].Held |= v.Held
			merged = append(merged, v.Name+" into "+kept[first].Name)
			continue
		}
		index[i] = len(kept)
		grid.add(v.At, len(kept))
		kept = append(kept, v)
	}
	if len(merged) == 0 {
		return
	}
	f.Notef("merged %s: %s", words.Count(len(merged), "repeated vertex"), input.Some(merged))
	f.Vertices = kept
	for i, e := range f.Edges {
		f.Edges[i].Ends = [2]int{index[e.Ends[0]], index[e.Ends[1]]}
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
	// A shadow is no longer than what casts it, so a match is in this cell or the next.
	for _, near := range [...]int64{key, key - 1, key + 1} {
		if i := slices.IndexFunc(g.cells[near], matches); i >= 0 {
			return g.cells[near][i]
		}
	}
	return -1
}

// TidyEdges leaves out edges of no length, and those that are there already. A
// labelled member stays even then: a doubled member is the truss's own redundancy.
func (f *Framework) TidyEdges(slack float64) {
	seen := make(map[[2]int]bool, len(f.Edges))
	used := make([]bool, len(f.Vertices))
	var collapsed, repeated, unused []string
	f.Edges = slices.DeleteFunc(f.Edges, func(e Edge) bool {
		a, b := e.Ends[0], e.Ends[1]
		key := [2]int{min(a, b), max(a, b)}
		again := seen[key]
		seen[key] = true
		switch {
		case a == b || f.Vertices[a].At != nil && f.length(e) <= slack:
			if !again {
				collapsed = append(collapsed, f.describe(e))
			}
			return true
		case again && e.Label == "":
			if !e.side {
				repeated = append(repeated, f.describe(e))
			}
			return true
		}
		used[a], used[b] = true, true
		return false
	})
	for i, v := range f.Vertices {
		if !used[i] && v.At != nil {
			unused = append(unused, v.Name)
		}
	}
	if len(collapsed) > 0 {
		f.Notef("left out %s of no length: %s", words.Count(len(collapsed), "edge"), input.Some(collapsed))
	}
	if len(repeated) > 0 {
		f.Notef("left out %s: %s", words.Count(len(repeated), "repeated edge"), input.Some(repeated))
	}
	if len(unused) > 0 {
		f.Notef("no edge meets %s", input.Some(unused))
	}
}

func (f *Framework) describe(e Edge) string {
	if e.Label != "" {
		return e.Label
	}
	return f.Vertices[e.Ends[0]].Name + " " + f.Vertices[e.Ends[1]].Name
}

// tidyFaces keeps the faces that define a plane, each once.
func (f *Framework) tidyFaces(slack float64) {
	if f.Dim != 3 {
		if f.Dim > 3 && len(f.faces) > 0 {
			f.Notef("faces are not held flat: above 3 dimensions a face is no hyperplane")
		}
		f.faces = nil
		return
	}
	var kept []face
	var thin, bent []string
	seen := map[string]bool{}
	worst := 0.0
	for _, face := range f.faces {
		face.corners = distinct(face.corners)
		key := fmt.Sprint(slices.Sorted(slices.Values(face.corners)))
		if len(face.corners) < fewestPlaneCorners || seen[key] {
			continue
		}
		seen[key] = true
		breadth, warp := f.flatness(face)
		if breadth <= slack {
			thin = append(thin, face.name)
			continue
		}
		if warp > slack {
			bent = append(bent, face.name)
			worst = max(worst, warp)
		}
		kept = append(kept, face)
	}
	f.faces = kept
	if len(thin) > 0 {
		f.Notef("no plane for %s, whose corners lie on a line", input.Some(thin))
	}
	if len(bent) > 0 {
		f.Notef("%s not flat, by up to %.3g, and the solver will move the corners (--faces none leaves them): %s",
			words.Count(len(bent), "face")+words.Agree(len(bent), " is", " are"), worst, input.Some(bent))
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
// Those pass through the centre along the first one and two right singular vectors of the corners' offsets.
func (f *Framework) flatness(face face) (breadth, warp float64) {
	centre := make([]float64, 3)
	for _, corner := range face.corners {
		floats.AddScaled(centre, 1/float64(len(face.corners)), f.Vertices[corner].At)
	}
	offsets := mat.NewDense(len(face.corners), 3, nil)
	for i, corner := range face.corners {
		floats.SubTo(offsets.RawRowView(i), f.Vertices[corner].At, centre)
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
