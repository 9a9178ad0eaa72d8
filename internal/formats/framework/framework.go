// Package framework is what meshes, graphs and trusses are read into. Those with
// coordinates share one path: choose the tolerance, merge repeats, check the faces, write.
package framework

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/formats/input"
	"riglint/internal/model"
)

// Framework is points, the distances between them and the faces through them.
type Framework struct {
	// Doc holds the vertices, and Title says where the model came from.
	Doc   *input.Document
	Title string
	Dim   int

	Vertices []Vertex
	Edges    []Edge
	faces    []face
	digits   precision

	// tolerance is 0 where the numbers are taken as exact.
	tolerance      float64
	notes, remarks []string
}

// Vertex becomes a point.
type Vertex struct {
	Name string
	// At is nil for a point in general position.
	At []float64
	// Held has a bit for each axis that a support holds.
	Held uint
}

// Edge becomes a distance.
type Edge struct {
	// Ends are indices of Vertices.
	Ends  [2]int
	Label string
	// side is true for the side of a face, which neighbouring faces repeat as a matter of course.
	side bool
}

type face struct {
	name    string
	corners []int
}

// Options say how a framework becomes a model.
type Options struct {
	// Dim is the model's dimension, or 0 for the framework's own.
	Dim int
	// NoPlanes leaves faces free to bend, and NoMerge keeps repeated vertices apart.
	NoPlanes, NoMerge bool
}

// fewestPlaneCorners is the fewest for which a plane says anything: any three points lie in one.
const fewestPlaneCorners = 4

// Notef tells how the model differs from the file. It goes into the model's first comment too.
func (f *Framework) Notef(format string, args ...any) {
	f.notes = append(f.notes, fmt.Sprintf(format, args...))
}

// Remarkf tells how the file was read.
func (f *Framework) Remarkf(format string, args ...any) {
	f.remarks = append(f.remarks, fmt.Sprintf(format, args...))
}

// AddVertex adds a vertex, and learns from its digits how exact the file is.
func (f *Framework) AddVertex(name string, coordinates []input.Number) {
	at := make([]float64, len(coordinates))
	for i, n := range coordinates {
		at[i] = n.Value
		f.digits.add(n)
	}
	f.Vertices = append(f.Vertices, Vertex{Name: name, At: at})
}

// AddFace adds a polygon with its sides. Two corners make a lone edge.
func (f *Framework) AddFace(name string, corners []int) {
	for i := 0; i < len(corners) && len(corners) > 1; i++ {
		f.Edges = append(f.Edges, Edge{Ends: [2]int{corners[i], corners[(i+1)%len(corners)]}, side: true})
	}
	if len(corners) >= fewestPlaneCorners {
		f.faces = append(f.faces, face{name, corners})
	}
}

// Prepare turns a framework as it was read into one that is fit to write.
func (f *Framework) Prepare(opts Options) error {
	extent := f.extent()
	f.clearNoise(extent)
	f.tolerance = f.digits.tolerance(extent, f.medianLength(extent), f.Dim)
	slack := max(f.tolerance, model.DefaultTolerance*extent)
	if err := f.setDim(opts.Dim, slack); err != nil {
		return err
	}
	if !opts.NoMerge {
		f.mergeVertices(slack)
	}
	f.TidyEdges(slack)
	if opts.NoPlanes {
		f.faces = nil
	}
	f.tidyFaces(slack)
	return nil
}

// spread is the range of the vertices along one axis.
func (f *Framework) spread(axis int) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range f.Vertices {
		low, high = min(low, v.At[axis]), max(high, v.At[axis])
	}
	return high - low
}

func (f *Framework) extent() float64 {
	extent := 0.0
	for axis := range f.Dim {
		extent = math.Hypot(extent, f.spread(axis))
	}
	return extent
}

// clearNoise writes 0 for the 6.12e-17 that a program gets for cos 90.
func (f *Framework) clearNoise(extent float64) {
	// That is some fifty roundings of float64, and far below any tolerance.
	const noise = 1e-14
	for _, v := range f.Vertices {
		for axis, x := range v.At {
			if math.Abs(x) < noise*extent {
				v.At[axis] = 0
			}
		}
	}
}

func (f *Framework) length(e Edge) float64 {
	return floats.Distance(f.Vertices[e.Ends[0]].At, f.Vertices[e.Ends[1]].At, 2)
}

func (f *Framework) medianLength(otherwise float64) float64 {
	var lengths []float64
	for _, e := range f.Edges {
		if length := f.length(e); length > 0 {
			lengths = append(lengths, length)
		}
	}
	if len(lengths) == 0 {
		return otherwise / float64(len(f.Vertices))
	}
	slices.Sort(lengths)
	return lengths[len(lengths)/2]
}

// setDim pads the coordinates with zeros, or removes axes along which nothing varies.
func (f *Framework) setDim(dim int, slack float64) error {
	var level []int
	for axis := range f.Dim {
		if f.spread(axis) <= slack {
			level = append(level, axis)
		}
	}
	if dim == 0 {
		if f.Dim == 3 && len(level) == 1 && len(f.Vertices) > 3 {
			f.Remarkf("every vertex has the same %c, so the model can bend out of its plane; --dim 2 keeps it in the plane", "xyz"[level[0]])
		}
		return nil
	}
	if f.Dim-len(level) > dim {
		return f.Doc.Errorf(0, "--dim %d would flatten the model: its vertices vary along %d axes", dim, f.Dim-len(level))
	}
	for ; f.Dim > dim; f.Dim-- {
		f.removeAxis(level[len(level)-1])
		level = level[:len(level)-1]
	}
	for i := range f.Vertices {
		v := &f.Vertices[i]
		if v.Held == AllAxes(f.Dim) {
			v.Held = AllAxes(dim)
		}
		v.At = append(v.At, make([]float64, dim-f.Dim)...)
	}
	f.Dim = dim
	return nil
}

// AllAxes is the value of Held for a pin.
func AllAxes(dim int) uint { return 1<<dim - 1 }

func (f *Framework) removeAxis(axis int) {
	for i := range f.Vertices {
		v := &f.Vertices[i]
		v.At = slices.Delete(v.At, axis, axis+1)
		// The bits of the later axes move down by one.
		v.Held = v.Held&AllAxes(axis) | v.Held>>(axis+1)<<axis
	}
}
