package truss

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"riglint/internal/formats/input"
)

// row is one record, with its cells trimmed and the empty ones at its end removed.
type row struct {
	line  int
	cells []string
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// table is a header and the rows below it.
type table struct {
	doc       *input.Document
	separator rune
	header    row
	columns   columns
	rows      []row
}

// readTables finds the table of a file, or with both set the two. What stands above
// the first header is a title. No further header is looked for, since nodes may be called X and Y.
func readTables(doc *input.Document, both bool) ([]*table, error) {
	separator, ok := findSeparator(doc)
	if !ok {
		return nil, doc.Errorf(0, "no header row: a table of nodes names its columns as in \"id,x,y\", "+
			"and a table of members as in \"id,from,to\"")
	}
	rows, err := splitRows(doc, strings.Join(doc.Lines, "\n"), separator)
	if err != nil {
		return nil, err
	}
	var tables []*table
	for _, r := range rows {
		last := len(tables) - 1
		if last < 0 || last == 0 && both {
			c := nameColumns(r.cells)
			if (c.ofNodes() || c.ofMembers()) && (last < 0 || c.ofNodes() != tables[0].columns.ofNodes()) {
				tables = append(tables, &table{doc: doc, separator: separator, header: r, columns: c})
				continue
			}
		}
		if last >= 0 && !isRemark(r) {
			tables[last].rows = append(tables[last].rows, r)
		}
	}
	if len(tables) == 2 {
		tables[0].dropTitle()
	}
	return tables, nil
}

// dropTitle removes a last row of one cell, which is the title of the table below.
func (t *table) dropTitle() {
	if n := len(t.rows); n > 0 && len(t.rows[n-1].cells) == 1 {
		t.rows = t.rows[:n-1]
	}
}

func isRemark(r row) bool {
	first := r.cells[0]
	return strings.HasPrefix(first, "# ") || len(r.cells) == 1 && (strings.HasPrefix(first, "#") || strings.HasPrefix(first, "```"))
}

// findSeparator returns the one that splits a row near the top into a header.
func findSeparator(doc *input.Document) (rune, bool) {
	const mostTitleRows = 200
	head := strings.Join(doc.Lines[:min(len(doc.Lines), mostTitleRows)], "\n")
	for _, separator := range "\t;,|" {
		records, _ := newCSVReader(head, separator, true).ReadAll()
		for _, cells := range records {
			if c := nameColumns(cells); c.ofNodes() || c.ofMembers() {
				return separator, true
			}
		}
	}
	return 0, false
}

func newCSVReader(text string, separator rune, lazy bool) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma = separator
	reader.LazyQuotes = lazy
	reader.FieldsPerRecord = -1                 // rows may differ in length
	reader.TrimLeadingSpace = separator != '\t' // or else it would trim empty cells away
	return reader
}

// splitRows lets a quotation mark stand for inches, but not swallow the rows below it.
func splitRows(doc *input.Document, text string, separator rune) ([]row, error) {
	reader := newCSVReader(text, separator, true)
	var rows []row
	for {
		start := reader.InputOffset()
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if err != nil {
			return nil, doc.Errorf(0, "%v", err)
		}
		line, _ := reader.FieldPos(0)
		if slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, "\n") }) {
			if _, err := newCSVReader(text[start:reader.InputOffset()], separator, false).Read(); errors.Is(err, csv.ErrQuote) {
				return nil, doc.Errorf(line, "a quotation mark opens a cell, and none closes it")
			}
		}
		cells = trimCells(cells)
		if len(cells) > 0 {
			rows = append(rows, row{line, cells})
		}
	}
}

func trimCells(cells []string) []string {
	for i, cell := range cells {
		cells[i] = norm.NFC.String(strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) }))
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
