package rigidity

import (
	"iter"
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
)

const (
	// clearMargin is how many times its error a singular value must be to count
	// as more than zero here, where a mistake would be a false proof.
	clearMargin = 10
	// visitFlops is about what a search spends on one vertex or edge of a graph.
	visitFlops = 100
)

// Hinge is a piece of a part that has a finite motion as a rigid whole, while
// all else stands still. That holds whatever the stresses within or without.
type Hinge struct {
	// Moving is the piece, and About the other geometry of its constraints. Both are ascending.
	Moving, About []int32
	// Turns is true for a hinge or a pivot: the motion maps each of About on to
	// itself. Otherwise the piece hangs by too few equations to hold it.
	Turns bool
	// Motions is an orthonormal basis of the velocities, over Columns.
	Motions [][]float64
	// Columns are the freedoms of Moving.
	Columns []int
}

// hingeSearch is the state of Hinges.
type hingeSearch struct {
	*Part
	layout *Layout
	work   *budget.Budget
	// fields are the rigid motions of space, and slip the speed under one of them
	// that an error within the tolerance can give to a geometry on its axis.
	fields [][]float64
	slip   float64
	// links joins the geometries that share an equation.
	links *graph.Graph
}

// Hinges yields the pieces that hang on a hinge, a pivot or too few equations. They
// may nest or repeat, and only a small one holds any of the layout's pins. Single
// geometries come first, and then what is cut off by one geometry, by a straight
// row of them, or by two. It ends early if the budget does.
func (p *Part) Hinges(layout *Layout, work *budget.Budget) iter.Seq[Hinge] {
	return func(yield func(Hinge) bool) {
		fields, radius := rigidFields(p.System, p.Position)
		h := &hingeSearch{Part: p, layout: layout, work: work, fields: fields}
		h.slip = max(p.System.Tolerance/radius, exactZero)
		for piece := range h.pieces {
			hinge := h.hang(piece)
			if work.Err() != nil || len(hinge.Motions) > 0 && !yield(hinge) {
				return
			}
		}
	}
}

// pieces yields the sets of geometry that are worth a test.
func (h *hingeSearch) pieces(yield func([]int32) bool) {
	for _, group := range h.layout.Groups {
		for _, g := range group.Geometries {
			if !yield([]int32{g}) {
				return
			}
		}
	}
	h.links = h.linkGraph()
	for cut := range h.cuts {
		h.spendOnGraph()
		parts := h.links.Parts(cut...)
		for _, members := range parts {
			if len(parts) == 1 || len(members) == 1 {
				continue
			}
			piece := make([]int32, len(members))
			for k, g := range members {
				piece[k] = int32(g)
			}
			if !yield(piece) {
				return
			}
		}
	}
}

func (h *hingeSearch) linkGraph() *graph.Graph {
	var edges []graph.Edge
	for e := range h.System.Equations {
		operands := h.System.Equations[e].Operands()
		for k, g := range operands {
			for _, other := range operands[:k] {
				edges = append(edges, graph.Edge{U: int(other), V: int(g)})
			}
		}
	}
	links, _ := graph.New(len(h.System.Geometries), edges).Simple()
	return links
}

func (h *hingeSearch) spendOnGraph() {
	h.work.SpendFlops(visitFlops * float64(h.links.Order()+len(h.links.Edges)))
}

// cuts yields sets of geometry whose removal may split the part.
func (h *hingeSearch) cuts(yield func([]int) bool) {
	pivots := cutVertices(h.links)
	for _, g := range pivots {
		if h.work.Err() != nil || !yield([]int{g}) {
			return
		}
	}
	for row := range h.straightRows {
		if h.work.Err() != nil || !yield(row) {
			return
		}
	}
	// Finding all the pairs takes a pass for each geometry, and finding that there is none only one.
	if h.links.QuickSeparator(2) == nil {
		return
	}
	for g := 0; g < h.links.Order() && h.work.Err() == nil; g++ {
		h.spendOnGraph()
		rest := slices.DeleteFunc(slices.Clone(h.links.Edges), func(e graph.Edge) bool { return e.U == g || e.V == g })
		for _, other := range cutVertices(graph.New(h.links.Order(), rest)) {
			if other > g && (h.work.Err() != nil || !yield([]int{g, other})) {
				return
			}
		}
	}
}

// cutVertices returns, ascending, the vertices that are in more than one block.
func cutVertices(g *graph.Graph) (cuts []int) {
	blocks := make([]int, g.Order())
	for _, block := range g.Blocks() {
		for _, v := range block {
			blocks[v]++
		}
	}
	for v, count := range blocks {
		if count > 1 {
			cuts = append(cuts, v)
		}
	}
	return cuts
}

// straightRows yields the linked sets of three or more geometries that one turn
// leaves in place, such as the points of a crease. Each grows from a link.
func (h *hingeSearch) straightRows(yield func([]int) bool) {
	if len(h.fields) <= h.System.Dim+1 {
		// In the plane, or in a lattice, no turn has a row to keep.
		return
	}
	taken := make([]bool, len(h.links.Edges))
	for first, link := range h.links.Edges {
		if taken[first] || h.work.Err() != nil {
			continue
		}
		turns := h.keeping([]int32{int32(link.U), int32(link.V)})
		if len(turns) == 0 {
			continue
		}
		row := []int{link.U, link.V}
		onAxis := map[int]bool{link.U: true, link.V: true}
		for k := 0; k < len(row); k++ {
			for _, e := range h.links.At(row[k]) {
				next := h.links.Edges[e].Other(row[k])
				if !onAxis[next] && h.allKeep(turns, next) {
					onAxis[next] = true
					row = append(row, next)
				}
				taken[e] = taken[e] || onAxis[next]
			}
		}
		if len(row) > 2 && !yield(row) {
			return
		}
	}
}

// allKeep reports whether some combinations of the fields all seem to leave a
// geometry in place. It is lenient, since an axis is known only from one link.
func (h *hingeSearch) allKeep(turns [][]float64, g int) bool {
	geometry := h.System.Geometries[g]
	h.work.SpendFlops(visitFlops)
	for _, turn := range turns {
		for j := geometry.Column; j < geometry.Column+geometry.Freedoms; j++ {
			speed := 0.0
			for k, field := range h.fields {
				speed += turn[k] * field[j]
			}
			if max(speed, -speed) > clearMargin*h.slip {
				return false
			}
		}
	}
	return true
}

// keeping returns a basis of the combinations of the fields that leave some geometry in place.
func (h *hingeSearch) keeping(geometries []int32) [][]float64 {
	count := len(h.fields)
	columns := h.columnsOf(geometries)
	h.work.SpendFlops(visitFlops * float64(count*count*(count+len(columns))))
	r := newTriangle(count, count)
	row := make([]float64, count)
	for _, j := range columns {
		for k, field := range h.fields {
			row[k] = field[j]
		}
		r.add(row)
	}
	_, still := r.split(h.slip)
	return still
}

func (h *hingeSearch) columnsOf(geometries []int32) (columns []int) {
	for _, g := range geometries {
		geometry := h.System.Geometries[g]
		for f := range geometry.Freedoms {
			columns = append(columns, geometry.Column+f)
		}
	}
	return columns
}

// hang finds how a piece moves as a rigid whole, if it does. The constraints within
// it hold under any rigid motion, so only its ties to the rest and to space count.
func (h *hingeSearch) hang(piece []int32) Hinge {
	s := h.System
	hinge := Hinge{Moving: piece, Columns: h.columnsOf(piece)}
	h.work.SpendFlops(visitFlops * float64(len(hinge.Columns)*len(h.fields)))
	pinned := slices.ContainsFunc(h.layout.Pins, func(pin int) bool {
		_, found := slices.BinarySearch(hinge.Columns, pin)
		return found
	})
	// The rest turns about a piece just as the piece does about the rest.
	if pinned && 2*len(piece) >= len(s.Geometries) {
		return hinge
	}
	inside := func(g int32) bool {
		_, found := slices.BinarySearch(piece, g)
		return found
	}
	var ties []int32
	toSpace := false
	for _, g := range piece {
		for _, e := range h.incidence()[g] {
			absolute := constraint.TiesToSpace(s.Constraint(int(e)))
			toSpace = toSpace || absolute
			if absolute || slices.ContainsFunc(s.Equations[e].Operands(), func(g int32) bool { return !inside(g) }) {
				ties = append(ties, e)
			}
		}
	}
	slices.Sort(ties)
	ties = slices.Compact(ties)
	hinge.About = slices.DeleteFunc(s.Touched(ties), inside)
	own := Gather(h.fields, hinge.Columns)
	// A taut joint that is judged as straight may lie a little off the axis, and does not turn about it.
	least := clearMargin * max(h.slip, h.Dropped)
	// A rigid motion is the flow of its velocity, so it keeps in place for good what
	// it does at first. The ties then move as if both their ends did, and so hold.
	if !toSpace {
		hinge.Motions = sparse.Span(combineAll(own, h.keeping(hinge.About)), least)
	}
	hinge.Turns = len(hinge.Motions) > 0 && h.areFlexes(hinge, ties)
	if !hinge.Turns {
		hinge.Motions = h.unheld(sparse.Span(own, least), hinge.Columns, ties)
	}
	// If all the rest lies on the axis, the turn is one of the whole part.
	if pinned && !h.changesShape(hinge) {
		hinge.Motions = nil
	}
	return hinge
}

// changesShape reports whether some motion of a piece is not a rigid motion of the part.
func (h *hingeSearch) changesShape(hinge Hinge) bool {
	for _, own := range hinge.Motions {
		h.work.SpendFlops(float64(h.System.Columns * (1 + 2*len(h.layout.Pins))))
		v := make([]float64, h.System.Columns)
		for n, column := range hinge.Columns {
			v[column] = own[n]
		}
		if sparse.Norm(h.layout.Relative(v)) > clearMargin*max(h.slip, h.Noise)*h.layout.Lever() {
			return true
		}
	}
	return false
}

// areFlexes reports whether the part's own rank takes a hinge's motions for flexes.
// The two may differ where a row is straight only just within the tolerance.
func (h *hingeSearch) areFlexes(hinge Hinge, ties []int32) bool {
	matrix := h.Matrix.Select(h.Rows(ties), hinge.Columns)
	most := clearMargin * max(h.Dropped, exactZero, h.System.Rounding/h.System.Shortest())
	return !slices.ContainsFunc(hinge.Motions, func(v []float64) bool { return sparse.Norm(matrix.Mul(v)) > most })
}

// unheld returns the rigid motions of a piece that its ties allow, if their rows are
// independent on those motions. By the implicit function theorem they are then finite.
func (h *hingeSearch) unheld(motions [][]float64, columns []int, ties []int32) [][]float64 {
	rows := h.Rows(ties)
	if len(rows) >= len(motions) {
		return nil
	}
	matrix := h.Matrix.Select(rows, columns)
	strains := make([][]float64, len(motions))
	for k, v := range motions {
		strains[k] = matrix.Mul(v)
	}
	r := newTriangle(len(motions), len(motions))
	row := make([]float64, len(motions))
	for i := range rows {
		for k := range motions {
			row[k] = strains[k][i]
		}
		r.add(row)
	}
	held, free := r.split(clearMargin * max(h.Dropped, exactZero, h.System.Tolerance/h.System.Shortest()))
	if len(held) < len(rows) {
		return nil
	}
	return combineAll(motions, free)
}
