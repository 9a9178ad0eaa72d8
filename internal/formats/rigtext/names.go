package rigtext

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Names gives each id a different .rig name, as like the id as can be. An id
// that is a name already keeps it. One that starts with no letter gets the prefix.
func Names(ids []string, prefix string) []string {
	names := make([]string, len(ids))
	taken := make(map[string]bool, len(ids))
	for i, id := range ids {
		if id != "" && asName(id, prefix) == id && !taken[id] {
			names[i] = id
			taken[id] = true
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
		names[i] = name
		taken[name] = true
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
