package importer

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// framework is what every format is read into.
type framework struct {
	// doc holds the vertices, and title says where the model came from.
	doc   *document
	title string
	dim   int

	vertices []vertex
	edges    []edge
	faces    []face
	digits   precision

	// tolerance is 0 where the numbers are taken as exact.
	tolerance float64
	// notes tell how the model differs from the file, and go into its first comment.
	// remarks tell how the file was read, and do not.
	notes, remarks []string
}

type vertex struct {
	name string
	// at is nil for a point in general position.
	at []float64
	// held has a bit for each axis that a support holds.
	held uint
}

type edge struct {
	ends  [2]int
	label string
	// side is true for the side of a face, which neighbouring faces repeat as a matter of course.
	side bool
}

type face struct {
	name    string
	corners []int
}

func (f *framework) notef(format string, args ...any) {
	f.notes = append(f.notes, fmt.Sprintf(format, args...))
}

func (f *framework) remarkf(format string, args ...any) {
	f.remarks = append(f.remarks, fmt.Sprintf(format, args...))
}

func (f *framework) addVertex(name string, coordinates []number) {
	at := make([]float64, len(coordinates))
	for i, n := range coordinates {
		at[i] = n.value
		f.digits.add(n)
	}
	f.vertices = append(f.vertices, vertex{name: name, at: at})
}

// addFace adds a polygon with its sides. Two corners make a lone edge.
func (f *framework) addFace(name string, corners []int) {
	for i := 0; i < len(corners) && len(corners) > 1; i++ {
		f.edges = append(f.edges, edge{ends: [2]int{corners[i], corners[(i+1)%len(corners)]}, side: true})
	}
	if len(corners) >= 4 {
		f.faces = append(f.faces, face{name, corners})
	}
}

// prepare turns a framework as it was read into one that is fit to write.
func (f *framework) prepare(opts Options) error {
	extent := f.extent()
	f.clearNoise(extent)
	f.tolerance = f.digits.tolerance(extent, f.medianLength(extent), f.dim)
	slack := max(f.tolerance, defaultTolerance*extent)
	if err := f.setDim(opts.Dim, slack); err != nil {
		return err
	}
	if !opts.NoMerge {
		f.mergeVertices(slack)
	}
	f.tidyEdges(slack)
	if opts.NoPlanes {
		f.faces = nil
	}
	f.tidyFaces(slack)
	return nil
}

// spread is the range of the vertices along one axis.
func (f *framework) spread(axis int) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range f.vertices {
		low, high = min(low, v.at[axis]), max(high, v.at[axis])
	}
	return high - low
}

func (f *framework) extent() float64 {
	extent := 0.0
	for axis := range f.dim {
		extent = math.Hypot(extent, f.spread(axis))
	}
	return extent
}

// clearNoise writes 0 for the 6.12e-17 that a program gets for cos 90.
func (f *framework) clearNoise(extent float64) {
	for _, v := range f.vertices {
		for axis, x := range v.at {
			if math.Abs(x) < 1e-14*extent {
				v.at[axis] = 0
			}
		}
	}
}

func (f *framework) length(e edge) float64 {
	return floats.Distance(f.vertices[e.ends[0]].at, f.vertices[e.ends[1]].at, 2)
}

func (f *framework) medianLength(otherwise float64) float64 {
	var lengths []float64
	for _, e := range f.edges {
		if length := f.length(e); length > 0 {
			lengths = append(lengths, length)
		}
	}
	if len(lengths) == 0 {
		return otherwise / float64(len(f.vertices))
	}
	slices.Sort(lengths)
	return lengths[len(lengths)/2]
}

// setDim pads the coordinates with zeros, or removes axes along which nothing varies.
func (f *framework) setDim(dim int, slack float64) error {
	var level []int
	for axis := range f.dim {
		if f.spread(axis) <= slack {
			level = append(level, axis)
		}
	}
	if dim == 0 {
		if f.dim == 3 && len(level) == 1 && len(f.vertices) > 3 {
			f.remarkf("every vertex has the same %c, so the model can bend out of its plane; --dim 2 keeps it in the plane", "xyz"[level[0]])
		}
		return nil
	}
	if f.dim-len(level) > dim {
		return f.doc.errorf(0, "--dim %d would flatten the model: its vertices vary along %d axes", dim, f.dim-len(level))
	}
	for ; f.dim > dim; f.dim-- {
		f.removeAxis(level[len(level)-1])
		level = level[:len(level)-1]
	}
	for i := range f.vertices {
		v := &f.vertices[i]
		if v.held == allAxes(f.dim) {
			v.held = allAxes(dim)
		}
		v.at = append(v.at, make([]float64, dim-f.dim)...)
	}
	f.dim = dim
	return nil
}

func allAxes(dim int) uint { return 1<<dim - 1 }

func (f *framework) removeAxis(axis int) {
	for i := range f.vertices {
		v := &f.vertices[i]
		v.at = slices.Delete(v.at, axis, axis+1)
		v.held = v.held&allAxes(axis) | v.held>>(axis+1)<<axis
	}
}
