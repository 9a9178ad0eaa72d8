package importer

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// rigNames gives each id a different .rig name, as like the id as can be. An id
// that is a name already keeps it. One that starts with no letter gets the prefix.
func rigNames(ids []string, prefix string) []string {
	names := make([]string, len(ids))
	taken := make(map[string]bool, len(ids))
	for i, id := range ids {
		if id != "" && asName(id, prefix) == id && !taken[id] {
			names[i], taken[id] = id, true
		}
	}
	suffix := map[string]int{}
	for i, id := range ids {
		if id == "" || names[i] != "" {
			continue
		}
		base := asName(id, prefix)
		name := base
		for taken[name] {
			suffix[base]++
			name = base + "_" + strconv.Itoa(suffix[base]+1)
		}
		names[i], taken[name] = name, true
	}
	return names
}

func asName(id, prefix string) string {
	words := strings.FieldsFunc(id, func(r rune) bool {
		return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.In(r, unicode.Mn, unicode.Mc)
	})
	name := strings.Join(words, "_")
	if first, _ := utf8.DecodeRuneInString(name); first != '_' && !unicode.IsLetter(first) {
		return prefix + name
	}
	return name
}

// floatingID leaves alone 1.000, which may be a thousand, and 1E2, which may be a grid reference.
var floatingID = regexp.MustCompile(`^\d+(?:[.,](?:0{1,2}|0{4,})|(?:[.,]\d*)?[eE]\+\d+)$`)

// idOf undoes what a column of floating-point numbers does to an id: 12.0 and 1.2e+01 are 12.
func idOf(cell string) string {
	cell = width.Fold.String(cell)
	if floatingID.MatchString(cell) {
		if numbers, err := parseCoordinates([]string{cell}); err == nil {
			return formatNumber(numbers[0].value)
		}
	}
	return cell
}

// nodeIndex finds a node by its id, or else by the only id that differs in case or leading zeros.
type nodeIndex struct {
	exact, loose map[string]int
}

func looseID(id string) string { return strings.TrimLeft(strings.ToLower(id), "0") }

func (x *nodeIndex) add(id string, node int) {
	if x.exact == nil {
		x.exact, x.loose = map[string]int{}, map[string]int{}
	}
	x.exact[id] = node
	if _, again := x.loose[looseID(id)]; again {
		node = -1
	}
	x.loose[looseID(id)] = node
}

func (x *nodeIndex) find(id string) (int, bool) {
	if node, ok := x.exact[id]; ok {
		return node, true
	}
	node, ok := x.loose[looseID(id)]
	return node, ok && node >= 0
}
