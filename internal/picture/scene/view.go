package scene

import "math"

// Projection maps a node to x rightwards, y downwards and depth away from the eye.
type Projection [3]Vec

// Projection is the scene's camera. A plane model is seen from above.
func (s *Scene) Projection() Projection {
	if !s.Spatial {
		return View{Elevation: 90}.projection()
	}
	return s.View.projection()
}

func (v View) projection() Projection {
	sinA, cosA := math.Sincos(v.Azimuth * math.Pi / 180)
	sinE, cosE := math.Sincos(v.Elevation * math.Pi / 180)
	return Projection{
		{cosA, sinA, 0},
		{sinA * sinE, -cosA * sinE, -cosE},
		{-sinA * cosE, cosA * cosE, -sinE},
	}
}

// Apply projects one position.
func (m *Projection) Apply(p Vec) (q Vec) {
	for i, row := range m {
		q[i] = row[0]*p[0] + row[1]*p[1] + row[2]*p[2]
	}
	return q
}

// The views that are tried, the usual one first. None looks along an axis or a
// diagonal of a square, where the points of a regular model would line up.
var (
	elevations = []float64{24, 17, 31, 38}
	azimuths   = []float64{30, 22, 38, 14, 52, 60, 68, -22, -30, -38, -60}
)

const (
	// mostPairs bounds the work for one view. A larger model is crowded from any side.
	mostPairs = 40_000
	// A later view must cost less than this share of the best, so that rounding cannot decide.
	clearlyBetter = 0.95
	// leastCrowding makes all views in which next to nothing is hidden equally good.
	leastCrowding = 0.05
	// A point crowds another point, or a bar, within these shares of the spacing. They are chosen by eye.
	pointReach, barReach = 0.45, 0.16
)

// clearestView tries views near the usual one, and takes that in which points
// least hide each other and the bars. The points are the first nodes.
func clearestView(nodes []Vec, points int, bars [][2]int, spacing float64) View {
	best := View{Azimuth: azimuths[0], Elevation: elevations[0]}
	least := math.Inf(1)
	if points*(points+len(bars)) > mostPairs {
		return best
	}
	for _, elevation := range elevations {
		for _, azimuth := range azimuths {
			view := View{azimuth, elevation}
			if cost := crowding(nodes, points, bars, view, spacing); cost < clearlyBetter*least {
				best, least = view, cost
			}
		}
	}
	return best
}

// crowding sums, over pairs in the projection, a penalty that grows from 0 at their reach to 1 where they meet.
// Two points count double, since each crowds the other.
func crowding(nodes []Vec, points int, bars [][2]int, view View, spacing float64) float64 {
	projection := view.projection()
	flat := make([]Vec, len(nodes))
	for i, p := range nodes {
		flat[i] = projection.Apply(p)
		flat[i][2] = 0
	}
	near := func(distance, reach float64) float64 { return math.Pow(max(0, 1-distance/(reach*spacing)), 2) }
	cost := leastCrowding
	for i, p := range flat[:points] {
		for _, q := range flat[:i] {
			cost += 2 * near(p.plus(-1, q).length(), pointReach)
		}
		for _, bar := range bars {
			if bar[0] != i && bar[1] != i {
				cost += near(distanceToSegment(p, flat[bar[0]], flat[bar[1]]), barReach)
			}
		}
	}
	return cost
}

func distanceToSegment(p, a, b Vec) float64 {
	along, off := b.plus(-1, a), p.plus(-1, a)
	t := 0.0
	if square := along[0]*along[0] + along[1]*along[1]; square > 0 {
		t = min(max((off[0]*along[0]+off[1]*along[1])/square, 0), 1)
	}
	return off.plus(-t, along).length()
}
