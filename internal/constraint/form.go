package constraint

import (
	"slices"
	"strings"
	"sync"

	"riglint/internal/shape"
)

// Form is one way to write a constraint.
type Form struct {
	Keyword string
	// Operands are in the order that Decide gets them. Two may be written either way round.
	Operands []Role
	Suffix   Suffix
	// Value is what may follow "=". It is the same for all the forms of a keyword.
	Value Quantity
	// Help is one sentence on what it holds.
	Help string
	// One form of each keyword has these. Title starts a hover, before the nouns of
	// the operands. Snippet is what completion inserts.
	Title, Snippet string
	// Miswritten lists the keywords that users write in its place, for the same operands.
	Miswritten []string
	// Lists is true where the last operand may be a list, with one constraint for each member.
	Lists bool
	// ByLabel is true where the statement names a joint, and the operands are that joint's.
	ByLabel bool
	// Brace says whether the form, at its present value, may be offered to stop a motion.
	Brace Preference
	// Late puts off Decide until the forms that are not late have been decided, so that it can ask what they hold.
	Late bool
	// Decide checks a constraint of this form, which has the form's kind so far, and
	// settles its structure. It may be nil.
	Decide func(*Drawing, *Constraint) *Fault

	kind *Kind
}

// Kind is the kind that the form belongs to.
func (f *Form) Kind() *Kind { return f.kind }

// Suffix is what follows a form's operands, before any value.
type Suffix uint8

// The suffixes.
const (
	NoSuffix Suffix = iota
	// InAxes is "in" and some axes.
	InAxes
	// Shifted is "@" and a cell or a number of sectors.
	Shifted
)

func suffixOf(c *Constraint) Suffix {
	switch {
	case c.Axes != nil:
		return InAxes
	case c.Shift != nil:
		return Shifted
	}
	return NoSuffix
}

// Role is what one operand of a form may be.
type Role struct {
	Takes shape.Offer
	// Label names it in signature help, where the nouns of its shapes would say too little.
	Label string
	// After is a word that comes before it, such as "about". Only a last operand has one.
	After string
}

// The common roles.
var (
	aPoint      = Role{Takes: shape.AsPoint}
	aHyperplane = Role{Takes: shape.AsHyperplane}
	aSpaceLine  = Role{Takes: shape.AsSpaceLine}
	aSegment    = Role{Takes: shape.AsSegment}
	anAxis      = Role{Takes: shape.AsAxis}
)

// Nouns lists what users call the shapes that can play the role in a dimension. It leaves
// out one that stands wherever another of them may, as a segment does for a line.
func (r Role) Nouns(dim int) (nouns []string) {
	ids := shape.Offering(r.Takes, dim)
	for _, id := range ids {
		offers := shape.Of(id).Offers(dim) | shape.AsFlat
		standsFor := func(other shape.ID) bool { return other != id && shape.Of(other).Offers(dim)&^offers == 0 }
		if !slices.ContainsFunc(ids, standsFor) {
			nouns = append(nouns, shape.Of(id).Noun(dim))
		}
	}
	slices.Sort(nouns)
	return slices.Compact(nouns)
}

// Exists reports whether a dimension has a shape for each operand.
func (f *Form) Exists(dim int) bool {
	if pairing := f.kind.Pairing; pairing != nil {
		return pairing.In(dim) != nil
	}
	return !slices.ContainsFunc(f.Operands, func(r Role) bool { return shape.Offering(r.Takes, dim) == nil })
}

// fits reports whether some geometries, in this order, can be the form's operands.
func (f *Form) fits(operands []int, geometries []shape.Geometry) bool {
	return slices.EqualFunc(operands, f.Operands, func(g int, r Role) bool { return shape.Offers(&geometries[g], r.Takes) })
}

// vocabulary indexes the forms. It is made when first needed, once every kind has registered.
type vocabulary struct {
	keywords []string
	forms    map[string][]*Form
}

var index = sync.OnceValue(func() *vocabulary {
	v := &vocabulary{forms: map[string][]*Form{}}
	for _, k := range Kinds() {
		for i := range k.Forms {
			f := &k.Forms[i]
			forms := v.forms[f.Keyword]
			if forms == nil {
				v.keywords = append(v.keywords, f.Keyword)
			}
			// The form with the snippet leads, as the one that users are likeliest to want.
			at := len(forms)
			if f.Snippet != "" {
				at = 0
			}
			v.forms[f.Keyword] = slices.Insert(forms, at, f)
		}
	}
	return v
})

// Keywords lists the words that start a constraint.
func Keywords() []string { return index().keywords }

// FormsOf lists the forms of a keyword, the one with its title and snippet first.
func FormsOf(keyword string) []*Form { return index().forms[keyword] }

// ValueAfter is what may follow "=" in a constraint with this keyword.
func ValueAfter(keyword string) Quantity {
	if forms := FormsOf(keyword); forms != nil {
		return forms[0].Value
	}
	return NoQuantity
}

// TakesValue reports whether the constraint's statement may end in "= value".
func TakesValue(c *Constraint) bool { return ValueAfter(c.Keyword) != NoQuantity }

// TakesSize reports whether that value is a length or an angle.
func TakesSize(c *Constraint) bool {
	value := ValueAfter(c.Keyword)
	return value == Length || value == Angle
}

// FormOf finds the form of a constraint whose operands are as written, and tells
// whether its two operands must change places to fit. The form is nil if none fits.
func FormOf(c *Constraint, geometries []shape.Geometry) (form *Form, swapped bool) {
	suffix := suffixOf(c)
	for _, f := range FormsOf(c.Keyword) {
		switch {
		case f.Suffix != suffix:
		case f.fits(c.Operands, geometries):
			return f, false
		case len(c.Operands) == 2 && f.fits([]int{c.Operands[1], c.Operands[0]}, geometries):
			return f, true
		}
	}
	return nil, false
}

// SameOperands reports whether two statements of one keyword name the same
// operands, in orders that say the same.
func SameOperands(a, b *Constraint, geometries []shape.Geometry) bool {
	written := *a
	written.Operands = AsWritten(a)
	others := AsWritten(b)
	if slices.Equal(written.Operands, others) || len(written.Operands) != len(others) || len(others) < 2 {
		return slices.Equal(written.Operands, others)
	}
	if a.Joint != nil {
		return FormsOf(a.Keyword)[0].kind.exchanges(written.Operands, others)
	}
	if len(others) == 2 || wordBefore(a.Keyword, len(others)) != "" {
		return slices.Equal(written.Operands, reordered(nil, others, eitherOrder[0]))
	}
	form, _ := FormOf(&written, geometries)
	return form != nil && form.kind.exchanges(written.Operands, others)
}

// wordBefore is the word, if any, before the last operand of a statement with so many.
func wordBefore(keyword string, operands int) string {
	for _, f := range FormsOf(keyword) {
		if len(f.Operands) == operands {
			return f.Operands[operands-1].After
		}
	}
	return ""
}

// Title says what a constraint is, as in "Distance between a point and a plane". Name writes the name of a geometry.
func Title(c *Constraint, geometries []shape.Geometry, inCone bool, name func(g int) string) string {
	c = Own(c)
	if title := Of(c).Title; title != nil {
		return title(c, inCone, name)
	}
	operands := c.Operands
	if c.Named != nil {
		operands = c.Named
	}
	return FormsOf(c.Keyword)[0].Title + " " + describeGeometries(operands, geometries)
}

// Topic names the row of a character table that a constraint is counted in, such as "angles line-plane".
func Topic(c *Constraint, geometries []shape.Geometry) string {
	if len(c.Operands) != 2 || TiesToSpace(c) || c.Joint != nil {
		return Of(c).Topic
	}
	return Of(c).Topic + " " + strings.Join(nounsOf(c.Operands, geometries), "-")
}
