package importer

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

type trussReader struct {
	*framework
	nodes   nodeIndex
	rollers bool
}

// readTruss reads a table of nodes and one of members, in either order, from one file or two.
func readTruss(docs []*document, decimal byte) (*framework, error) {
	nodes, members, err := findTables(docs)
	if err != nil {
		return nil, err
	}
	r := trussReader{framework: &framework{doc: nodes.doc, title: baseName(nodes.doc), dim: 2}}
	if members.doc != nodes.doc {
		r.title += " and " + baseName(members.doc)
	}
	if nodes.columns.at[roleZ] >= 0 && slices.ContainsFunc(nodes.rows, func(n row) bool { return n.cell(nodes.columns.at[roleZ]) != "" }) {
		r.dim = 3
	}
	for _, doc := range docs {
		if doc.guessed {
			r.remarkf("%s is not Unicode, and was read as Windows-1252; if the names look wrong, pass --encoding", doc.place(0))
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
	return r.framework, r.readMembers(members)
}

func findTables(docs []*document) (nodes, members *table, err error) {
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
				return nil, nil, doc.errorf(t.header.line, "a second table of %s; the first is at %s", kind, (*slot).doc.place((*slot).header.line))
			}
			*slot = t
		}
	}
	switch {
	case nodes == nil && members == nil:
		err = docs[0].errorf(0, "no header row")
	case nodes == nil:
		err = docs[0].errorf(0, "this is a table of members; name the table of nodes too, with columns such as \"id,x,y\"")
	case members == nil:
		err = docs[0].errorf(0, "this is a table of nodes; name the table of members too, with columns such as \"id,from,to\"")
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
		return t.doc.errorf(t.header.line, "the column %s says the same as an earlier one; rename one of them", quote(t.header.cell(t.columns.twice)))
	}
	needed := t.columns.at[roleFrom : roleTo+1]
	if t.columns.ofNodes() {
		needed = t.columns.at[:r.dim]
	}
	if len(t.rows) > 0 && !slices.ContainsFunc(needed, func(c int) bool { return !unitCell.MatchString(t.rows[0].cell(c)) }) &&
		unitCell.MatchString(t.rows[0].cell(t.columns.at[roleID])) {
		r.remarkf("%s: passed over a row of units", t.doc.place(t.rows[0].line))
		t.rows = t.rows[1:]
	}
	if n := len(t.rows); n > 0 && totalWord.MatchString(lettersAndDigits(cmp.Or(t.rows[n-1].cells...))) {
		r.remarkf("%s: passed over a row of totals", t.doc.place(t.rows[n-1].line))
		t.rows = t.rows[:n-1]
	}
	if len(t.rows) == 0 {
		return t.doc.errorf(t.header.line, "the table has no rows below its header")
	}
	return nil
}

// remarkUnread names the columns that go unused, since one may be a misnamed support.
func (r *trussReader) remarkUnread(t *table, used ...int) {
	var unread []string
	for column, header := range t.header.cells {
		if header != "" && !slices.Contains(used, column) {
			unread = append(unread, quote(header))
		}
	}
	if len(unread) > 0 {
		r.remarkf("%s: columns not used: %s", t.doc.place(0), some(unread))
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
	for i, name := range rigNames(ids, "N") {
		if err := r.readNode(t, t.rows[i], name, style); err != nil {
			return t.doc.errorf(t.rows[i].line, "%v", err)
		}
	}
	if r.rollers {
		r.notef("a roller is taken to hold y")
	}
	r.remarkUnread(t, append(slices.Clone(t.columns.at[:roleFrom]), t.columns.at[roleID])...)
	return nil
}

func (r *trussReader) checkUnits(t *table) error {
	unit := ""
	for _, column := range t.columns.at[:r.dim] {
		own := unitOf(t.header.cell(column))
		if unit = cmp.Or(unit, own); own != "" && own != unit {
			return t.doc.errorf(t.header.line, "one coordinate is in %s and another in %s; give them one unit", unit, own)
		}
	}
	if unit != "" {
		r.title += " (" + unit + ")"
	}
	return nil
}

func (r *trussReader) coordinateCells(t *table) []string {
	var cells []string
	for _, node := range t.rows {
		for _, column := range t.columns.at[:r.dim] {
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
		r.notef("the nodes have no id column, so they are counted from %d", first)
	}
	ids := make([]string, len(t.rows))
	for i, node := range t.rows {
		if ids[i] = idOf(node.cell(column)); column < 0 {
			ids[i] = strconv.Itoa(first + i)
		}
		if ids[i] == "" {
			return nil, t.doc.errorf(node.line, "the node has no id in column %d", column+1)
		}
		if earlier, again := r.nodes.exact[ids[i]]; again {
			return nil, t.doc.errorf(node.line, "the id %s is that of the node on line %d", quote(ids[i]), t.rows[earlier].line)
		}
		r.nodes.add(ids[i], i)
	}
	return ids, nil
}

func (r *trussReader) readNode(t *table, node row, name string, style numberStyle) error {
	if width := len(t.header.cells); t.separator == ',' && len(node.cells) > width && !strings.ContainsFunc(node.cells[width], unicode.IsLetter) {
		return fmt.Errorf("the row has %d cells and the header %d; between commas, a decimal comma needs quotation marks", len(node.cells), width)
	}
	coordinates := make([]number, r.dim)
	for axis := range coordinates {
		cell := node.cell(t.columns.at[axis])
		if cell == "" {
			return fmt.Errorf("the node has no %c", "xyz"[axis])
		}
		var err error
		if coordinates[axis], err = style.parse(cell); err != nil {
			return fmt.Errorf("%c: %w", "xyz"[axis], err)
		}
	}
	held, err := r.heldAxes(t, node)
	r.addVertex(name, coordinates)
	r.vertices[len(r.vertices)-1].held = held
	return err
}

func (r *trussReader) readMembers(t *table) error {
	_, from := r.nodes.exact[t.header.cell(t.columns.at[roleFrom])]
	if _, to := r.nodes.exact[t.header.cell(t.columns.at[roleTo])]; from && to {
		return t.doc.errorf(t.header.line, "this row names two nodes, and may be a member or the header; begin the table with \"from,to\"")
	}
	ids := make([]string, len(t.rows))
	for i, member := range t.rows {
		ids[i] = idOf(member.cell(t.columns.at[roleID]))
	}
	for i, label := range rigNames(ids, "M") {
		e := edge{label: label}
		for end, column := range t.columns.at[roleFrom : roleTo+1] {
			id := idOf(t.rows[i].cell(column))
			if id == "" {
				return t.doc.errorf(t.rows[i].line, "the member has no node under %s", quote(t.header.cell(column)))
			}
			var ok bool
			if e.ends[end], ok = r.nodes.find(id); !ok {
				return t.doc.errorf(t.rows[i].line, "there is no node %s in %s", quote(id), r.doc.place(0))
			}
		}
		r.edges = append(r.edges, e)
	}
	r.remarkUnread(t, t.columns.at[roleFrom:]...)
	return nil
}
