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

// clearestView tries views near the usual one, and takes that in which points
// least hide each other and the bars.
func clearestView(points []Vec, bars [][2]int, spacing float64) View {
	best, least := View{Azimuth: 30, Elevation: 24}, math.Inf(1)
	if len(points)*(len(points)+len(bars)) > 40_000 {
		return best
	}
	for _, elevation := range []float64{24, 17, 31, 38} {
		for _, azimuth := range []float64{30, 22, 38, 14, 52, 60, 68, -22, -30, -38, -60} {
			view := View{azimuth, elevation}
			// A later view must be clearly better, so that rounding cannot decide.
			if cost := crowding(points, bars, view, spacing); cost < 0.95*least {
				best, least = view, cost
			}
		}
	}
	return best
}

func crowding(points []Vec, bars [][2]int, view View, spacing float64) float64 {
	projection := view.projection()
	flat := make([]Vec, len(points))
	for i, p := range points {
		flat[i] = projection.Apply(p)
		flat[i][2] = 0
	}
	near := func(distance, reach float64) float64 { return math.Pow(max(0, 1-distance/(reach*spacing)), 2) }
	cost := 0.05
	for i, p := range flat {
		for _, q := range flat[:i] {
			cost += 2 * near(p.plus(-1, q).length(), 0.45)
		}
		for _, bar := range bars {
			if bar[0] != i && bar[1] != i {
				cost += near(distanceToSegment(p, flat[bar[0]], flat[bar[1]]), 0.16)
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
