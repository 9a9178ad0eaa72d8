package report

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"riglint/internal/words"
)

// Report is the whole analysis of one model, as text or as JSON.
type Report struct {
	keys   []string
	values []any
	text   strings.Builder
}

// String gives the report as text.
func (r *Report) String() string { return r.text.String() }

// MarshalJSON gives the report as an object, with its keys in the order of the text.
func (r *Report) MarshalJSON() ([]byte, error) {
	members := make([]string, len(r.keys))
	for i, key := range r.keys {
		value, err := json.Marshal(r.values[i])
		if err != nil {
			return nil, err
		}
		members[i] = fmt.Sprintf("%q:%s", key, value)
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

// set adds a key to the JSON.
func (r *Report) set(key string, value any) {
	r.keys = append(r.keys, key)
	r.values = append(r.values, value)
}

// heading starts a topic of the text.
func (r *Report) heading(title string) { r.text.WriteString("\n" + title + "\n") }

// row adds a labelled value to the text.
func (r *Report) row(label string, value any) { r.line(fmt.Sprintf("%-20s %v", label, value)) }

// line adds indented text, which may have several lines.
func (r *Report) line(text string) {
	for line := range strings.SplitSeq(strings.TrimRight(text, "\n"), "\n") {
		r.text.WriteString(strings.TrimRight("  "+line, " ") + "\n")
	}
}

// lines adds the first of n lines, and counts the rest.
func (r *Report) lines(n int, line func(int) string) {
	for i := range min(n, words.MostNoted) {
		r.line(line(i))
	}
	if n > words.MostNoted {
		r.line(fmt.Sprintf("and %d more", n-words.MostNoted))
	}
}

// table adds rows under a blank line, with the first column to the left and the
// others to the right. A nil row is a blank line.
func (r *Report) table(rows [][]string) {
	width := 0
	for _, row := range rows {
		if row != nil {
			width = max(width, len([]rune(row[0])))
		}
	}
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 0, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		if row == nil {
			row = slices.Repeat([]string{""}, len(rows[0]))
		}
		_, _ = fmt.Fprintf(columns, "%-*s\t  %s\t\n", width, row[0], strings.Join(row[1:], "\t  "))
	}
	_ = columns.Flush() // a strings.Builder takes all that it is given
	r.line("\n" + strings.TrimRight(text.String(), " \n"))
}
