package truss

import (
	"regexp"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// role is what a column holds.
type role int

const (
	roleX role = iota
	roleY
	roleZ
	roleHoldX
	roleHoldY
	roleHoldZ
	roleSupport
	roleFrom
	roleTo
	roleID
	roles
)

const (
	nodeWord   = `(?:node|joint|point|vertex|knoten|punkt|noeud|nœud|nodo|nudo|n|j|p|v)`
	memberWord = `(?:member|bar|element|elem|edge|stab|barre|barra)`
	idWord     = `(?:id|name|label|no|nr|num|number|index|tag)`
	holdWord   = `(?:fix|fixed|fixity|support|supports|supported|restraint|restraints|restrained|held|lager|auflager|appui|apoyo)`
	lengthUnit = `(?:mm|cm|m|in|ft)`
)

func axisPattern(axis string) string {
	const word = `(?:coord|coordinate|koordinate|pos|position|global)`
	return word + `?` + axis + word + `?` + lengthUnit + `?`
}

func holdPattern(axis string) string { return holdWord + `(?:in|u)?` + axis + `|` + axis + holdWord }

// endPattern matches a word that may stand alone, or a mark that needs "node" or "end" beside it.
func endPattern(words, marks string) string {
	return nodeWord + `?(?:` + words + `)` + nodeWord + `?` + idWord + `?|(?:` + nodeWord + `|end)(?:` + marks + `)|(?:` + marks + `)(?:` + nodeWord + `|end)`
}

// rolePatterns match a header in lower case, without accents, punctuation or a unit in brackets.
// They take a millisecond to compile, which only an import of tables should pay.
var rolePatterns = sync.OnceValue(func() (patterns [roles]*regexp.Regexp) {
	for r, pattern := range [roles]string{
		roleX: axisPattern("x"), roleY: axisPattern("y"), roleZ: axisPattern("z"),
		roleHoldX: holdPattern("x"), roleHoldY: holdPattern("y"), roleHoldZ: holdPattern("z"),
		roleSupport: holdWord + `(?:type|condition)?|bc`,
		roleFrom:    endPattern(`from|start|begin|source|first|i|von|anfang|anfangs|debut|origine|inicio|desde`, `1|a|i`) + `|a`,
		roleTo:      endPattern(`to|end|target|second|j|nach|bis|ende|fin|extremite|hasta`, `2|b|j`) + `|b`,
		roleID:      `(?:` + nodeWord + `|` + memberWord + `)s?` + idWord + `?|` + idWord,
	} {
		patterns[r] = regexp.MustCompile(`^(?:` + pattern + `)$`)
	}
	return patterns
})

var bracketed = regexp.MustCompile(`[(\[]([^)\]]*)[)\]]`)

// columns says where each role stands in a row.
type columns struct {
	// at is -1 for a role that no column has.
	at [roles]int
	// twice is a column whose role an earlier one has, or -1.
	twice int
}

func (c *columns) ofNodes() bool   { return c.at[roleX] >= 0 && c.at[roleY] >= 0 }
func (c *columns) ofMembers() bool { return !c.ofNodes() && c.at[roleFrom] >= 0 && c.at[roleTo] >= 0 }

func nameColumns(cells []string) columns {
	c := columns{twice: -1}
	for r := range c.at {
		c.at[r] = -1
	}
	for column, cell := range cells {
		switch r := roleOf(cell); {
		case r == roles:
		case c.at[r] < 0:
			c.at[r] = column
		case r != roleID:
			c.twice = column
		}
	}
	return c
}

// roleOf returns roles for a cell that names none.
func roleOf(cell string) role {
	if strings.TrimSpace(cell) == "#" {
		return roleID
	}
	if !strings.ContainsFunc(cell, unicode.IsLetter) {
		return roles
	}
	key := lettersAndDigits(bracketed.ReplaceAllString(norm.NFKC.String(cell), ""))
	for r, pattern := range rolePatterns() {
		if pattern.MatchString(key) {
			return role(r)
		}
	}
	return roles
}

func lettersAndDigits(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(text))
}

var unitAtEnd = regexp.MustCompile(`(?i)[ _(\[/]\s*(` + lengthUnit + `)\s*[)\]]?$`)

// unitOf is the unit of length that ends a header, or empty.
func unitOf(header string) string {
	if parts := unitAtEnd.FindStringSubmatch(norm.NFKC.String(header)); parts != nil {
		return strings.ToLower(parts[1])
	}
	return ""
}
