// Package bounded finds which points of a framework of lengths and directions
// stay a bounded distance apart in all its realisations. It follows Jackson and
// Keevash, "Bounded direction-length frameworks".
package bounded

import "riglint/analysis/internal/numeric/graph"

// Framework is points and what ties them. The ground is one more point, to
// which a fixed point is tied as if by a length.
type Framework struct {
	Dim, Points int
	Lengths     []graph.Edge
	Directions  []Direction
	Rollers     []Roller
}

// Direction keeps two points on a line along a unit vector.
type Direction struct {
	graph.Edge
	Along []float64
	// Slack is the angle, in radians, by which Along may be off.
	Slack float64
}

// Roller keeps one coordinate of a point at a fixed offset from the ground's.
type Roller struct {
	graph.Edge
	Axis int
}

// balls labels the sets of points that lengths connect. Seen from far away,
// each is a single point.
func (f *Framework) balls() (labels []int, count int) {
	sets := graph.NewSets(f.Points)
	for _, e := range f.Lengths {
		sets.Join(e.U, e.V)
	}
	return sets.Labels()
}
