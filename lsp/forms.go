package lsp

import (
	"fmt"
	"slices"
	"strings"

	"riglint/internal/constraint"
	"riglint/internal/shape"
)

// form is one way to write a statement. Signature help shows it, completion
// inserts it, and its operands say which names may follow.
type form struct {
	// syntax is the keyword and the parts after it, each in angle brackets.
	syntax string
	about  string
	// snippet is what completion inserts. Forms without one are only shown.
	snippet string
	// of is the constraint's form that this shows, or nil for another statement.
	of *constraint.Form
}

// forms lists the ways to write a statement in a dimension, in the order that completion offers them.
func forms(dim int) []form { return slices.Concat(geometryForms, constraintForms(dim), otherForms) }

var geometryForms = []form{
	{syntax: "point <name> <= position>", about: "A point where it is drawn.", snippet: "point ${1:A} = (${2:0, 0})"},
	{syntax: "point <name, ...>", about: "Points in general position."},
	{syntax: "line <name> <through points>", about: "The line that best fits the points, each of which is held on it.", snippet: "line ${1:L} through ${2:A} ${3:B}"},
	{syntax: "line <name> <at position> <along vector>", about: "A line with no constraints.", snippet: "line ${1:L} at (${2:0, 0}) along (${3:1, 0})"},
	{syntax: "segment <name> <from point> <to point>", about: "The stretch between two points. It serves wherever a line does.", snippet: "segment ${1:S} from ${2:A} to ${3:B}"},
	{syntax: "circle <name> <around point> <radius length>", about: "In 2D, a circle. The radius only draws it.", snippet: "circle ${1:C} around ${2:O} radius ${3:1}"},
	{syntax: "circle <name> <around point> <through points>", about: "In 2D, the circle at the mean distance of the points, each of which is held on it."},
	{syntax: "arc <name> <around point> <from point> <to point>", about: "In 2D, an arc that runs anticlockwise. Its ends are held on it.", snippet: "arc ${1:C} around ${2:O} from ${3:A} to ${4:B}"},
	{syntax: "plane <name> <through points>", about: "The plane that best fits the points, each of which is held on it.", snippet: "plane ${1:S} through ${2:A} ${3:B} ${4:C}"},
	{syntax: "plane <name> <at position> <normal vector>", about: "A plane with no constraints.", snippet: "plane ${1:S} at (${2:0, 0, 0}) normal (${3:0, 0, 1})"},
	{syntax: "hyperplane <name> <through points>", about: "In any dimension, the hyperplane that best fits the points, each of which is held on it.", snippet: "hyperplane ${1:H} through ${2:A} ${3:B}"},
	{syntax: "hyperplane <name> <at position> <normal vector>", about: "In any dimension, a hyperplane with no constraints.", snippet: "hyperplane ${1:H} at (${2:0, 0}) normal (${3:0, 1})"},
	{syntax: "body <name, ...>", about: "In 2D or 3D, rigid bodies.", snippet: "body ${1:A}"},
	{syntax: "body <name> {", about: "A rigid body, which carries the geometry in its block.", snippet: "body ${1:A} {\n\t$0\n}"},
}

var otherForms = []form{
	{syntax: "param <name> <= value>", about: "Names a number or a vector, to the end of its block.", snippet: "param ${1:name} = ${2:1}"},
	{syntax: "for <name> <in first..last> {", about: "Repeats a block for each whole number from first to last, both included.", snippet: "for ${1:i} in ${2:1}..${3:n} {\n\t$0\n}"},
	{syntax: "extrude <name> <by vector> {", about: "Adds a copy of the block, moved by the vector and joined to it. The copy of X is X.name.", snippet: "extrude ${1:up} by (${2:0, 1}) {\n\t$0\n}"},
	{syntax: "drop <constraint>", about: "Removes one constraint that an extrusion, a loop or through has made.", snippet: "drop "},
	{syntax: "expect rigid", about: "An error unless the model has no flex.", snippet: "expect rigid"},
	{syntax: "expect flexes <count>", about: "An error unless there are exactly this many flexes, which then give no warning.", snippet: "expect flexes ${1:1}"},
	{syntax: "expect dof <count>", about: "An error unless there are exactly this many degrees of freedom, which then give no warning.", snippet: "expect dof ${1:0}"},
	{syntax: "expect anchored", about: "An error if the model can move as a whole.", snippet: "expect anchored"},
	{syntax: "expect redundant <count>", about: "An error unless exactly this many equations are dependent, which then give no warning.", snippet: "expect redundant ${1:1}"},
	{syntax: "expect symmetry <group>", about: "An error unless the model has at least this symmetry.", snippet: "expect symmetry ${1:C2v}"},
	{syntax: "expect stable", about: "An error unless one prestress blocks every flex, which then gives no warning.", snippet: "expect stable"},
	{syntax: "expect slack <count>", about: "An error unless exactly this many cables and struts are slack, which then give no warning.", snippet: "expect slack ${1:1}"},
	{syntax: "expect bounded", about: "An error if a part can go arbitrarily far from another.", snippet: "expect bounded"},
	{syntax: "expect unique", about: "An error unless, in general position, the lengths allow only one shape.", snippet: "expect unique"},
	{syntax: "dim <dimension>", about: fmt.Sprintf("Sets the dimension, from 1 to %d. It comes before any geometry.", shape.MaxDim), snippet: "dim ${1:3}"},
	{syntax: "tolerance <length>", about: "How exact the file's numbers are.", snippet: "tolerance ${1:0.001}"},
	{syntax: "lattice <vector, ...>", about: "Makes the points one cell of a periodic framework, with one vector a dimension.", snippet: "lattice (${1:1, 0}), (${2:0, 1})"},
	{syntax: "cone <order>", about: "Makes the points one sector of a plane framework with this order of rotation about the origin.", snippet: "cone ${1:3}"},
}

// functions are the forms of the calls in an expression.
var functions = []form{
	{syntax: "sqrt(<x>)", about: "The square root."},
	{syntax: "abs(<x>)", about: "The absolute value."},
	{syntax: "min(<a>, <b, ...>)", about: "The least of the numbers."},
	{syntax: "max(<a>, <b, ...>)", about: "The greatest of the numbers."},
	{syntax: "floor(<x>)", about: "The greatest whole number that is not above x."},
	{syntax: "sin(<degrees>)", about: "The sine."},
	{syntax: "cos(<degrees>)", about: "The cosine."},
	{syntax: "tan(<degrees>)", about: "The tangent."},
	{syntax: "asin(<x>)", about: "The angle with this sine, in degrees."},
	{syntax: "acos(<x>)", about: "The angle with this cosine, in degrees."},
	{syntax: "atan(<x>)", about: "The angle with this tangent, in degrees."},
	{syntax: "atan2(<y>, <x>)", about: "The angle from the x axis to (x, y), in degrees."},
}

func (f form) keyword() string { return f.syntax[:strings.IndexAny(f.syntax, " (")] }

// label is the syntax as it is shown, with the offsets of its parts.
func (f form) label() (label string, parts [][2]int) {
	for rest := f.syntax; ; {
		before, after, found := strings.Cut(rest, "<")
		label += before
		if !found {
			return label, parts
		}
		var part string
		part, rest, _ = strings.Cut(after, ">")
		parts = append(parts, [2]int{len(label), len(label) + len(part)})
		label += part
	}
}

func (f form) parts() (parts []string) {
	label, offsets := f.label()
	for _, at := range offsets {
		parts = append(parts, label[at[0]:at[1]])
	}
	return parts
}

// formsOf returns the forms that start with a keyword.
func formsOf(all []form, keyword string) (matching []form) {
	for _, f := range all {
		if f.keyword() == keyword {
			matching = append(matching, f)
		}
	}
	return matching
}
