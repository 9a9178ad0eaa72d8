// Package truss reads a truss's tables of nodes and members, as spreadsheets save them.
package truss

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"riglint/internal/formats/framework"
	"riglint/internal/formats/input"
	"riglint/internal/formats/rigtext"
)

type trussReader struct {
	*framework.Framework
	nodes   nodeIndex
	rollers bool
}

// HasHeader reports whether a row near the top of a file heads a table of nodes or members.
func HasHeader(doc *input.Document) bool {
	_, found := findSeparator(doc)
	return found
}

// Read reads a table of nodes and one of members, in either order, from one file or two.
// The decimal mark is '.' or ',', or 0 to infer it.
func Read(docs []*input.Document, decimal byte) (*framework.Framework, error) {
	nodes, members, err := findTables(docs)
	if err != nil {
		return nil, err
	}
	r := trussReader{Framework: &framework.Framework{Doc: nodes.doc, Title: nodes.doc.BaseName(), Dim: 2}}
	if members.doc != nodes.doc {
		r.Title += " and " + members.doc.BaseName()
	}
	if nodes.columns.at[roleZ] >= 0 && slices.ContainsFunc(nodes.rows, func(n row) bool { return n.cell(nodes.columns.at[roleZ]) != "" }) {
		r.Dim = 3
	}
	for _, doc := range docs {
		if doc.Guessed {
			r.Remarkf("%s is not Unicode, and was read as Windows-1252; if the names look wrong, pass --encoding", doc.Place(0))
		}
	}
	for _, t := range []*table{nodes, members} {
		if err := r.trim(t); err != nil {
			return nil, err
		}
	}
	if err := r.readNodes(nodes, decimal, members); err != nil {
		return nil, err
	}
	return r.Framework, r.readMembers(members)
}

func findTables(docs []*input.Document) (nodes, members *table, err error) {
	for _, doc := range docs {
		tables, err := readTables(doc, len(docs) == 1)
		if err != nil {
			return nil, nil, err
		}
		for _, t := range tables {
			slot, kind := &members, "members"
			if t.columns.ofNodes() {
				slot, kind = &nodes, "nodes"
			}
			if *slot != nil {
				return nil, nil, doc.Errorf(t.header.line, "a second table of %s; the first is at %s", kind, (*slot).doc.Place((*slot).header.line))
			}
			*slot = t
		}
	}
	switch {
	case nodes == nil && members == nil:
		err = docs[0].Errorf(0, "no header row")
	case nodes == nil:
		err = docs[0].Errorf(0, "this is a table of members; name the table of nodes too, with columns such as \"id,x,y\"")
	case members == nil:
		err = docs[0].Errorf(0, "this is a table of nodes; name the table of members too, with columns such as \"id,from,to\"")
	}
	return nodes, members, err
}

var (
	totalWord = regexp.MustCompile(`^(?:grand)?(?:totals?|sum|summe|gesamt|somme|suma)$`)
	unitCell  = regexp.MustCompile(`^(?:[(\[].*[)\]]|` + lengthUnit + `|-|units?|)$`)
)

// trim checks a table's shape, and removes a row of units above its data and one of totals below.
func (r *trussReader) trim(t *table) error {
	if t.columns.twice >= 0 {
		return t.doc.Errorf(t.header.line, "the column %s says the same as an earlier one; rename one of them", input.Quote(t.header.cell(t.columns.twice)))
	}
	needed := t.columns.at[roleFrom : roleTo+1]
	if t.columns.ofNodes() {
		needed = t.columns.at[:r.Dim]
	}
	if len(t.rows) > 0 && !slices.ContainsFunc(needed, func(c int) bool { return !unitCell.MatchString(t.rows[0].cell(c)) }) &&
		unitCell.MatchString(t.rows[0].cell(t.columns.at[roleID])) {
		r.Remarkf("%s: passed over a row of units", t.doc.Place(t.rows[0].line))
		t.rows = t.rows[1:]
	}
	if n := len(t.rows); n > 0 && totalWord.MatchString(lettersAndDigits(cmp.Or(t.rows[n-1].cells...))) {
		r.Remarkf("%s: passed over a row of totals", t.doc.Place(t.rows[n-1].line))
		t.rows = t.rows[:n-1]
	}
	if len(t.rows) == 0 {
		return t.doc.Errorf(t.header.line, "the table has no rows below its header")
	}
	return nil
}

// remarkUnread names the columns that go unused, since one may be a misnamed support.
func (r *trussReader) remarkUnread(t *table, used ...int) {
	var unread []string
	for column, header := range t.header.cells {
		if header != "" && !slices.Contains(used, column) {
			unread = append(unread, input.Quote(header))
		}
	}
	if len(unread) > 0 {
		r.Remarkf("%s: columns not used: %s", t.doc.Place(0), input.Some(unread))
	}
}

func (r *trussReader) readNodes(t *table, decimal byte, members *table) error {
	if err := r.checkUnits(t); err != nil {
		return err
	}
	style := numberStyle{mark: decimal, stated: true}
	if decimal == 0 {
		style = inferStyle(r.coordinateCells(t), t.separator)
	}
	ids, err := r.nodeIDs(t, members)
	if err != nil {
		return err
	}
	for i, name := range rigtext.Names(ids, "N") {
		if err := r.readNode(t, t.rows[i], name, style); err != nil {
			return t.doc.Errorf(t.rows[i].line, "%v", err)
		}
	}
	if r.rollers {
		r.Notef("a roller is taken to hold y")
	}
	r.remarkUnread(t, append(slices.Clone(t.columns.at[:roleFrom]), t.columns.at[roleID])...)
	return nil
}

func (r *trussReader) checkUnits(t *table) error {
	unit := ""
	for _, column := range t.columns.at[:r.Dim] {
		own := unitOf(t.header.cell(column))
		unit = cmp.Or(unit, own)
		if own != "" && own != unit {
			return t.doc.Errorf(t.header.line, "one coordinate is in %s and another in %s; give them one unit", unit, own)
		}
	}
	if unit != "" {
		r.Title += " (" + unit + ")"
	}
	return nil
}

func (r *trussReader) coordinateCells(t *table) []string {
	var cells []string
	for _, node := range t.rows {
		for _, column := range t.columns.at[:r.Dim] {
			cells = append(cells, node.cell(column))
		}
	}
	return cells
}

// nodeIDs takes the id column, or else a first column with no other role, or else counts the rows.
func (r *trussReader) nodeIDs(t *table, members *table) ([]string, error) {
	if t.columns.at[roleID] < 0 && !slices.Contains(t.columns.at[:roleFrom], 0) {
		t.columns.at[roleID] = 0
	}
	column, first := t.columns.at[roleID], 1
	if column < 0 {
		if slices.ContainsFunc(members.rows, func(m row) bool {
			return idOf(m.cell(members.columns.at[roleFrom])) == "0" || idOf(m.cell(members.columns.at[roleTo])) == "0"
		}) {
			first = 0
		}
		r.Notef("the nodes have no id column, so they are counted from %d", first)
	}
	ids := make([]string, len(t.rows))
	for i, node := range t.rows {
		ids[i] = idOf(node.cell(column))
		if column < 0 {
			ids[i] = strconv.Itoa(first + i)
		}
		if ids[i] == "" {
			return nil, t.doc.Errorf(node.line, "the node has no id in column %d", column+1)
		}
		if earlier, again := r.nodes.exact[ids[i]]; again {
			return nil, t.doc.Errorf(node.line, "the id %s is that of the node on line %d", input.Quote(ids[i]), t.rows[earlier].line)
		}
		r.nodes.add(ids[i], i)
	}
	return ids, nil
}

func (r *trussReader) readNode(t *table, node row, name string, style numberStyle) error {
	if width := len(t.header.cells); t.separator == ',' && len(node.cells) > width && !strings.ContainsFunc(node.cells[width], unicode.IsLetter) {
		return fmt.Errorf("the row has %d cells and the header %d; between commas, a decimal comma needs quotation marks", len(node.cells), width)
	}
	coordinates := make([]input.Number, r.Dim)
	for axis := range coordinates {
		cell := node.cell(t.columns.at[axis])
		if cell == "" {
			return fmt.Errorf("the node has no %c", "xyz"[axis])
		}
		var err error
		coordinates[axis], err = style.parse(cell)
		if err != nil {
			return fmt.Errorf("%c: %w", "xyz"[axis], err)
		}
	}
	held, err := r.heldAxes(t, node)
	r.AddVertex(name, coordinates)
	r.Vertices[len(r.Vertices)-1].Held = held
	return err
}

func (r *trussReader) readMembers(t *table) error {
	_, from := r.nodes.exact[t.header.cell(t.columns.at[roleFrom])]
	if _, to := r.nodes.exact[t.header.cell(t.columns.at[roleTo])]; from && to {
		return t.doc.Errorf(t.header.line, "this row names two nodes, and may be a member or the header; begin the table with \"from,to\"")
	}
	ids := make([]string, len(t.rows))
	for i, member := range t.rows {
		ids[i] = idOf(member.cell(t.columns.at[roleID]))
	}
	for i, label := range rigtext.Names(ids, "M") {
		e := framework.Edge{Label: label}
		for end, column := range t.columns.at[roleFrom : roleTo+1] {
			id := idOf(t.rows[i].cell(column))
			if id == "" {
				return t.doc.Errorf(t.rows[i].line, "the member has no node under %s", input.Quote(t.header.cell(column)))
			}
			var ok bool
			e.Ends[end], ok = r.nodes.find(id)
			if !ok {
				return t.doc.Errorf(t.rows[i].line, "there is no node %s in %s", input.Quote(id), r.Doc.Place(0))
			}
		}
		r.Edges = append(r.Edges, e)
	}
	r.remarkUnread(t, t.columns.at[roleFrom:]...)
	return nil
}
