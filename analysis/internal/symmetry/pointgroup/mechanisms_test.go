package pointgroup

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/symmetry/action/actiontest"
	"riglint/analysis/internal/symmetry/schoenflies"
)

// This file writes random symmetric mechanisms, and analyses them by screw theory alone.
// A body's motion is its twist at the file's origin, so nothing here knows of the product's charts or rows.

// A link is a joint, a "distance" from a point At of one body to a point Axis of the other, or the "fix" of one body.
type link struct {
	keyword          string
	bodies           [2]int
	at, axis, second r3.Vec
	pitch            float64
	driven           bool
}

// A machine is a mechanism in the making. Each of its bodies has an image under each element of the group.
type machine struct {
	*weaver
	images [][]int
	links  []link
}

// twistSize is how many numbers a twist has: a velocity, and then an angular velocity.
func (m *machine) twistSize() int { return m.dim * (m.dim + 1) / 2 }

func (m *machine) twist(velocity, turn r3.Vec) []float64 {
	if m.dim == 2 {
		return []float64{velocity.X, velocity.Y, turn.Z}
	}
	return []float64{velocity.X, velocity.Y, velocity.Z, turn.X, turn.Y, turn.Z}
}

// free lists the twists that a joint leaves free.
func (m *machine) free(l link) [][]float64 {
	turn := func(axis r3.Vec, pitch float64) []float64 {
		return m.twist(r3.Add(r3.Cross(l.at, axis), r3.Scale(pitch/(2*math.Pi), axis)), axis)
	}
	shift := func(along r3.Vec) []float64 { return m.twist(along, r3.Vec{}) }
	frame := schoenflies.Frame(l.axis, r3.Vec{X: 1})
	if m.dim == 2 && l.keyword == "hinge" {
		return [][]float64{turn(r3.Vec{Z: 1}, 0)}
	}
	return map[string][][]float64{
		"hinge": {turn(l.axis, 0)}, "slider": {shift(l.axis)}, "screw": {turn(l.axis, l.pitch)},
		"cylindrical": {turn(l.axis, 0), shift(l.axis)}, "universal": {turn(l.axis, 0), turn(l.second, 0)},
		"ball":   {turn(frame[0], 0), turn(frame[1], 0), turn(frame[2], 0)},
		"planar": {turn(l.axis, 0), shift(frame[0]), shift(frame[1])},
	}[l.keyword]
}

// rows is an orthonormal basis of a link's rows: the wrenches that do no work on its free twists.
func (m *machine) rows(t *testing.T, l link) *mat.Dense {
	t.Helper()
	n := m.twistSize()
	free := mat.NewDense(n, n, nil)
	for i, twist := range m.free(l) {
		free.SetRow(i, twist)
	}
	if l.driven {
		free.Zero()
	}
	wrenches, _ := actiontest.Kernels(t, free)
	if l.keyword == "distance" {
		force := r3.Sub(l.axis, l.at)
		wrenches = [][]float64{m.twist(force, r3.Cross(l.at, force))}
	}
	rows := mat.NewDense(len(wrenches), n*len(m.images), nil)
	for i, wrench := range wrenches {
		for k, entry := range wrench {
			rows.Set(i, n*l.bodies[0]+k, -entry)
			rows.Set(i, n*l.bodies[1]+k, entry)
		}
	}
	rows.Scale(1/mat.Norm(rows.RowView(0), 2), rows)
	return rows
}

func (l link) under(op matrix, centre r3.Vec, image func(body int) int) link {
	place := func(p r3.Vec) r3.Vec { return r3.Add(centre, op.Apply(r3.Sub(p, centre))) }
	l.bodies = [2]int{image(l.bodies[0]), image(l.bodies[1])}
	l.at, l.second = place(l.at), op.Apply(l.second)
	if l.keyword == "distance" {
		l.axis = place(l.axis)
	} else {
		l.axis = op.Apply(l.axis)
	}
	if !op.Proper() {
		l.pitch = -l.pitch
	}
	return l
}

// reversed is the same link, written from its other body.
func (l link) reversed() link {
	slices.Reverse(l.bodies[:])
	switch l.keyword {
	case "universal":
		l.axis, l.second = l.second, l.axis
	case "distance":
		l.at, l.axis = l.axis, l.at
	}
	return l
}

// same reports whether two links allow the same positions.
func (m *machine) same(t *testing.T, a, b link) bool {
	t.Helper()
	const near = 1e-7
	if a.bodies != b.bodies {
		b = b.reversed()
	}
	switch {
	case a.keyword != b.keyword || a.bodies != b.bodies:
		return false
	case a.keyword == "distance":
		return r3.Norm(r3.Sub(a.at, b.at)) < near && r3.Norm(r3.Sub(a.axis, b.axis)) < near
	case a.keyword == "universal" && r3.Norm(r3.Cross(a.axis, b.axis))+r3.Norm(r3.Cross(a.second, b.second)) > near:
		return false
	}
	a.driven, b.driven = false, false
	var overlap mat.Dense
	overlap.Mul(m.rows(t, a), m.rows(t, b).T())
	size, _ := overlap.Dims()
	return math.Abs(mat.Norm(&overlap, 2)-math.Sqrt(float64(size))) < near*near*100
}

// addBodies adds an orbit of bodies, the first of which a subgroup keeps.
func (m *machine) addBodies(subgroup []int) {
	cosets := slices.Repeat([]int{-1}, m.group.Order)
	var leaders []int
	for e := range cosets {
		if cosets[e] >= 0 {
			continue
		}
		for _, h := range subgroup {
			cosets[m.group.Mul(e, h)] = len(m.images) + len(leaders)
		}
		leaders = append(leaders, e)
	}
	for _, leader := range leaders {
		images := make([]int, m.group.Order)
		for e := range images {
			images[e] = cosets[m.group.Mul(e, leader)]
		}
		m.images = append(m.images, images)
	}
}

// addLinks adds the orbit of a random link of a body, which lies on a mirror or an axis more often than not.
func (m *machine) addLinks(t *testing.T, keyword string, body int) {
	t.Helper()
	site := m.subgroups[m.IntN(len(m.subgroups))]
	l := link{
		keyword: keyword, bodies: [2]int{body, m.IntN(len(m.images))}, pitch: 1 + m.Float64(),
		at: m.special(site, false), axis: m.special(site, true), second: m.special(site, true),
		driven: slices.Contains([]string{"hinge", "slider", "screw"}, keyword) && m.IntN(3) == 0,
	}
	if m.IntN(2) == 0 {
		l.bodies[1] = m.images[body][site[m.IntN(len(site))]]
	}
	if keyword == "fix" {
		l.bodies[1] = body
	} else if l.bodies[1] == body || r3.Norm(l.axis) < 0.01 || keyword == "universal" && r3.Norm(r3.Cross(l.axis, l.second)) < 0.01 {
		return
	}
	l.axis = r3.Unit(l.axis)
	for e := range m.group.Order {
		image := l.under(m.group.Matrix(e), r3.Vec{}, func(b int) int { return m.images[b][e] })
		if !slices.ContainsFunc(m.links, func(other link) bool { return m.same(t, image, other) }) {
			m.links = append(m.links, image)
		}
	}
}

// source writes each link in any of the ways that say the same.
func (m *machine) source() string {
	write := func(v r3.Vec) string { return actiontest.Vector(coordinates(v, m.dim)...) }
	carried := make([]string, len(m.images))
	var statements []string
	for i, l := range m.links {
		if m.IntN(2) == 0 {
			l = l.reversed()
		}
		along := write(r3.Scale(m.NormFloat64(), l.axis))
		slid := write(r3.Add(l.at, r3.Scale(m.NormFloat64(), l.axis)))
		statement := fmt.Sprintf("j%d: %s B%d B%d", i, l.keyword, l.bodies[0], l.bodies[1])
		switch l.keyword {
		case "fix":
			statement = fmt.Sprint("fix B", l.bodies[0])
		case "distance":
			carried[l.bodies[0]] += fmt.Sprintf("point P%d = %s\n", i, write(l.at))
			carried[l.bodies[1]] += fmt.Sprintf("point Q%d = %s\n", i, write(l.axis))
			statement = fmt.Sprintf("distance P%d Q%[1]d", i)
		case "hinge", "cylindrical":
			statement += map[int]string{2: " at " + write(l.at), 3: " at " + slid + " along " + along}[m.dim]
		case "slider":
			statement += " along " + along
		case "ball":
			statement += " at " + write(l.at)
		case "planar":
			statement += " at " + write(m.vector()) + " normal " + along
		case "universal":
			statement += " at " + write(l.at) + " along " + along + ", " + write(l.second)
		case "screw":
			statement += fmt.Sprint(" at ", slid, " along ", along, " pitch ", l.pitch)
		}
		if l.driven {
			statement += fmt.Sprint("\ntravel j", i)
		}
		statements = append(statements, statement)
	}
	text := fmt.Sprintln("dim", m.dim)
	for _, body := range m.Perm(len(m.images)) {
		text += fmt.Sprintf("body B%d {\n%s}\n", body, carried[body])
	}
	return text + strings.Join(statements, "\n")
}

func randomMachine(t *testing.T, seed uint64, name schoenflies.Name, dim int) *machine {
	t.Helper()
	m := &machine{weaver: newWeaver(seed, name, dim)}
	keywords := []string{"hinge", "slider", "hinge", "weld", "distance", "fix", "ball", "cylindrical", "planar", "universal", "screw"}
	if dim == 2 {
		keywords = keywords[:slices.Index(keywords, "ball")]
	}
	for len(m.images) < 4 {
		m.addBodies(m.subgroups[m.IntN(len(m.subgroups))])
	}
	for try := 0; try < 40 && len(m.links) < 3*len(m.images)/2; try++ {
		m.addLinks(t, keywords[m.IntN(len(keywords))], m.IntN(len(m.images)))
	}
	// The standard setting is turned and moved anywhere.
	for i, l := range m.links {
		l = l.under(m.frame, r3.Vec{}, func(b int) int { return b })
		l.at = r3.Add(l.at, r3.Scale(0.1, m.offset))
		if l.keyword == "distance" {
			l.axis = r3.Add(l.axis, r3.Scale(0.1, m.offset))
		}
		m.links[i] = l
	}
	return m
}

// spoil changes one link, in a way that is easily overlooked.
func (m *machine) spoil() {
	l := &m.links[m.IntN(len(m.links))]
	switch l.keyword {
	case "screw":
		l.pitch = -l.pitch
	case "universal":
		l.axis, l.second = r3.Unit(l.second), l.axis
	case "hinge", "slider":
		l.driven = !l.driven
	case "fix":
	default:
		l.bodies[0] = (l.bodies[1] + 1 + m.IntN(len(m.images)-1)) % len(m.images)
	}
}

// external is the matrix of an isometry on the twists of all the bodies.
func (m *machine) external(op matrix, centre r3.Vec, image func(body int) int) *mat.Dense {
	n := m.twistSize()
	return actiontest.Matrix(n*len(m.images), func(v []float64) []float64 {
		moved := make([]float64, len(v))
		for body := range m.images {
			turn := vec(v[n*body+m.dim : n*body+n])
			if m.dim == 2 {
				turn = r3.Vec{Z: turn.X}
			}
			atCentre := r3.Add(vec(v[n*body:][:m.dim]), r3.Cross(turn, centre))
			turn = r3.Scale(2*oneIf(op.Proper())-1, op.Apply(turn))
			copy(moved[n*image(body):], m.twist(r3.Sub(op.Apply(atCentre), r3.Cross(turn, centre)), turn))
		}
		return moved
	})
}

// check holds each class of a group against the machine: it must be a symmetry, and
// the count must be its character on the motions less that on the stresses.
func (m *machine) check(t *testing.T, c actiontest.Case, s *Symmetry) {
	t.Helper()
	var geometryOf []int
	for body := range m.images {
		for g := range c.Geometries {
			if c.Model.Geometries[g].Name == fmt.Sprint("B", body) {
				geometryOf = append(geometryOf, g)
			}
		}
	}
	var entries []float64
	firstRows := []int{0}
	for _, l := range m.links {
		entries = append(entries, m.rows(t, l).RawMatrix().Data...)
		firstRows = append(firstRows, len(entries)/c.Columns)
	}
	jacobian := mat.NewDense(c.Rows, c.Columns, entries)
	rowsOf := func(l int) mat.Matrix { return jacobian.Slice(firstRows[l], firstRows[l+1], 0, c.Columns) }
	motions, stresses := actiontest.Kernels(t, jacobian)
	count := s.Count(c.Jacobian(c.X), len(c.Rigid()))
	for k, class := range s.Group.Classes {
		op, centre := s.matrix(class.Element), vec(s.Centre())
		image := func(body int) int { return slices.Index(geometryOf, s.Image(class.Element, geometryOf[body])) }
		external := m.external(op, centre, image)
		internal := mat.NewDense(c.Rows, c.Rows, nil)
		taken := make([]bool, len(m.links))
		for from, l := range m.links {
			l = l.under(op, centre, image)
			to := 0
			for to < len(m.links) && (taken[to] || l.driven != m.links[to].driven || !m.same(t, l, m.links[to])) {
				to++
			}
			if to == len(m.links) {
				t.Fatalf("%v, %s does not keep j%d in\n%s", s.Group.Name, class.Name, from, c.Source)
			}
			taken[to] = true
			block, _ := internal.Slice(firstRows[to], firstRows[to+1], firstRows[from], firstRows[from+1]).(*mat.Dense)
			block.Product(rowsOf(to), external, rowsOf(from).T())
		}
		want := actiontest.Trace(external, motions) - actiontest.Trace(internal, stresses)
		if len(c.Rigid()) > 0 {
			// The rigid motions are those of one body that stays itself.
			want -= mat.Trace(m.external(op, centre, func(b int) int { return b })) / float64(len(m.images))
		}
		if math.Abs(count.Balance[k]-want) > 1e-6 {
			t.Fatalf("%v, %s: the count is %g, the kernels give %g, in\n%s", s.Group.Name, class.Name, count.Balance[k], want, c.Source)
		}
	}
}

// hasLookalikes reports whether two geometries differ in nothing but their order, which may lose a symmetry.
func hasLookalikes(s *scene) bool {
	distinct := slices.CompactFunc(slices.Clone(s.crowds.ranked), func(a, b coloured) bool { return a.colour == b.colour })
	return len(distinct) < len(s.crowds.ranked)
}

func TestRandomMechanismsHaveTheCharactersOfTheirKernels(t *testing.T) {
	met := map[string]bool{}
	eachSetting(t, func(name schoenflies.Name, dim int) {
		if name.Order() > 12 {
			return
		}
		for seed := range uint64(24 / name.Order()) {
			m := randomMachine(t, seed, name, dim)
			if len(m.links) == 0 {
				continue
			}
			c := actiontest.Build(t, m.source())
			symmetry := detect(t, c)
			if !symmetry.Has(name) && !hasLookalikes(symmetry.scene) {
				t.Errorf("found %v, want %v in\n%s", symmetry.Group.Name, name, c.Source)
			}
			m.check(t, c, symmetry)
			for _, l := range m.links {
				met[l.keyword] = true
			}
			m.spoil()
			c = actiontest.Build(t, m.source())
			m.check(t, c, detect(t, c))
		}
	})
	if len(met) != 10 {
		t.Errorf("of eight joints, a mate and a support, there were only %v", met)
	}
}
