package solver

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/lists"
	"riglint/internal/constraint"
	"riglint/internal/shape"
)

// mateInTurn returns a start for a descent, in which the bodies have been put in place one
// after another, as a fitter would. Each is tried in every trialTurn against those before it.
//
// A line or a plane has no sense, so a body that is drawn turned over lies in a false valley.
// Shaking all the bodies at once would need every one of them to come right by chance.
func (d *Descent) mateInTurn(ctx context.Context, start equations.Position) (equations.Position, error) {
	s := d.System
	m := &mating{Descent: d, x: slices.Clone(start), incidence: s.Incidence(), placed: make([]bool, len(s.Geometries))}
	m.members = make([][]int32, len(s.Geometries))
	for g := range s.Geometries {
		m.members[s.BodyOf(g)] = append(m.members[s.BodyOf(g)], int32(g))
		m.placed[g] = !s.Offers(g, shape.AsBody)
	}
	for _, body := range m.order() {
		if err := m.place(ctx, body); err != nil {
			return start, err
		}
		m.placed[body] = true
	}
	// One step from the start gives the same winding to bodies that have turned as one.
	return s.Move(start, 1, s.Towards(start, m.x)), nil
}

// A mating is an assembly while it is put together.
type mating struct {
	*Descent
	x         equations.Position
	incidence [][]int32
	// members lists each body with what it carries.
	members [][]int32
	// placed is false for the bodies that are still to come. All else stays where it is.
	placed []bool
}

// order lists the bodies breadth first, from the supports.
func (m *mating) order() (bodies []int32) {
	s := m.System
	var roots []int32
	for e := range s.Equations {
		if s.Constraint(e).Fixes() {
			roots = append(roots, s.Equations[e].Operands()...)
		}
	}
	seen := make([]bool, len(s.Geometries))
	var queue []int32
	visit := func(geometries ...int32) {
		for _, g := range geometries {
			if !seen[g] {
				seen[g] = true
				queue = append(queue, g)
			}
		}
	}
	spreadFrom := func(geometries ...int32) {
		for visit(geometries...); len(queue) > 0; queue = queue[1:] {
			visit(s.Touched(m.incidence[queue[0]])...)
			if !m.placed[queue[0]] {
				bodies = append(bodies, queue[0])
			}
		}
	}
	spreadFrom(roots...)
	for _, g := range lists.UpTo[int32](len(s.Geometries)) {
		spreadFrom(g)
	}
	return bodies
}

// place moves one body to where it best meets its equations with what is placed.
func (m *mating) place(ctx context.Context, body int32) error {
	s := m.System
	set := slices.DeleteFunc(slices.Clone(m.incidence[body]), func(e int32) bool {
		isIgnored := m.Weights != nil && m.Weights[s.Equations[e].Row] == 0
		return isIgnored || slices.ContainsFunc(s.Equations[e].Operands(), func(g int32) bool { return g != body && !m.placed[g] })
	})
	if len(set) == 0 {
		return nil
	}
	geometries := slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.Touched(set), m.members[body]))))
	sub, y := s.Restrict(m.x, geometries, set)
	own, _ := slices.BinarySearch(geometries, body)
	d := NewDescent(sub, y)
	d.allowance, d.Iterations = m.allowance, briefIterations
	d.Held = otherColumns(sub, own)

	y = followJoint(sub, y, own)
	var best Outcome
	for k, turn := range trialTurns(s.Dim) {
		out, err := d.runHastily(ctx, sub.Move(y, 1, sub.BodyStep(own, r3.Vec{}, turn)))
		if err != nil {
			return err
		}
		if k == 0 || out.Met || out.isBetterThan(best) {
			best = out
		}
		if best.Met {
			break
		}
	}
	s.Insert(m.x, geometries, sub, best.Position)
	return nil
}

// otherColumns lists the freedoms of all but one geometry.
func otherColumns(s *equations.System, g int) (columns []int) {
	own := &s.Geometries[g]
	for j := range s.Columns {
		if j < own.Column || j >= own.Column+own.Freedoms {
			columns = append(columns, j)
		}
	}
	return columns
}

// followJoint moves a body as another has moved from the drawing, if a joint joins the two. So
// a linkage comes along in the assembly in which it is drawn.
func followJoint(s *equations.System, x equations.Position, body int) equations.Position {
	for e := range s.Equations {
		if !constraint.IsJoint(s.Constraint(e)) {
			continue
		}
		ends := s.Equations[e].Named()
		leader, own := s.Placement(x, int(ends[0]+ends[1])-body), s.Placement(x, body)
		return s.Move(x, 1, s.BodyStep(body, r3.Sub(leader.Place(own.Home), own.Origin), own.Rotation.TurnTo(leader.Rotation)))
	}
	return x
}

// trialTurns are the rotations of a square or a cube, the least first. Every
// rotation is within 45 degrees of one in the plane, and within 63 in space.
func trialTurns(dim int) []r3.Vec {
	const quarter, third = math.Pi / 2, 2 * math.Pi / 3
	if dim == 2 {
		return []r3.Vec{{}, {Z: quarter}, {Z: -quarter}, {Z: math.Pi}}
	}
	faces := []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}
	corners := []r3.Vec{{X: 1, Y: 1, Z: 1}, {X: -1, Y: 1, Z: 1}, {X: 1, Y: -1, Z: 1}, {X: 1, Y: 1, Z: -1}}
	edges := []r3.Vec{{X: 1, Y: 1}, {X: 1, Y: -1}, {X: 1, Z: 1}, {X: 1, Z: -1}, {Y: 1, Z: 1}, {Y: 1, Z: -1}}
	turns := []r3.Vec{{}}
	add := func(axes []r3.Vec, angles ...float64) {
		for _, axis := range axes {
			for _, angle := range angles {
				turns = append(turns, r3.Scale(angle, r3.Unit(axis)))
			}
		}
	}
	add(faces, quarter, -quarter)
	add(corners, third, -third)
	add(slices.Concat(faces, edges), math.Pi)
	return turns
}
