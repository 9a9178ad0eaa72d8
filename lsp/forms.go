package lsp

import "strings"

// form is one way to write a statement. Signature help shows it, completion
// inserts it, and its operands say which names may follow.
type form struct {
	// syntax is the keyword and the parts after it, each in angle brackets.
	syntax string
	about  string
	// snippet is what completion inserts. Forms without one are only shown.
	snippet string
}

// forms are in the order that completion offers them. In a constraint's form, a
// line is one in space, and a plane is any hyperplane: in 2D it is called a line.
var forms = []form{
	{"point <name> <= position>", "A point where it is drawn.", "point ${1:A} = (${2:0, 0})"},
	{"point <name, ...>", "Points in general position.", ""},
	{"distance <point> <point> <= length>", "Holds a length: the stated one, or else the drawn one.", "distance ${1:A} ${2:B}"},
	{"distance <point> <plane> <= length>", "Holds the length of the perpendicular. It may be zero.", ""},
	{"distance <point> <line> <= length>", "Holds the length of the perpendicular. At zero the point is on the line.", ""},
	{"distance <line> <line> <= length>", "Holds the shortest distance between lines that are skew, meet, or are held parallel.", ""},
	{"distance <plane> <plane> <= length>", "Holds the gap between two that are held parallel.", ""},
	{"distance <line> <plane> <= length>", "Holds the gap between two that are held parallel.", ""},
	{"angle <point> <vertex> <point> <= degrees>", "Holds the angle at the middle point.", "angle ${1:A} ${2:B} ${3:C} = ${4:90}"},
	{"angle <line or plane> <line or plane> <= degrees>", "Holds the angle between the two, or its supplement if that is nearer the drawing.", ""},
	{"fix <geometry, ...> <in axes>", "A support: holds each geometry where it is drawn, or a point along some axes only.", "fix ${1:A}"},
	{"line <name> <through points>", "The line that best fits the points, each of which is held on it.", "line ${1:L} through ${2:A} ${3:B}"},
	{"line <name> <at position> <along vector>", "A line with no constraints.", "line ${1:L} at (${2:0, 0}) along (${3:1, 0})"},
	{"plane <name> <through points>", "The plane that best fits the points, each of which is held on it.", "plane ${1:S} through ${2:A} ${3:B} ${4:C}"},
	{"plane <name> <at position> <normal vector>", "A plane with no constraints.", "plane ${1:S} at (${2:0, 0, 0}) normal (${3:0, 0, 1})"},
	{"hyperplane <name> <through points>", "In any dimension, the hyperplane that best fits the points, each of which is held on it.", "hyperplane ${1:H} through ${2:A} ${3:B}"},
	{"hyperplane <name> <at position> <normal vector>", "In any dimension, a hyperplane with no constraints.", "hyperplane ${1:H} at (${2:0, 0}) normal (${3:0, 1})"},
	{"on <point> <line or plane>", "Keeps a point on a line or plane.", "on ${1:A} ${2:L}"},
	{"on <line> <plane>", "Keeps a line in a plane.", ""},
	{"parallel <line or plane> <line or plane>", "Keeps the two parallel.", "parallel ${1:L} ${2:M}"},
	{"perpendicular <line or plane> <line or plane>", "Keeps the two at a right angle.", "perpendicular ${1:L} ${2:M}"},
	{"direction <point> <point> <= vector>", "Holds the direction from one point to the other, but not their distance.", "direction ${1:A} ${2:B}"},
	{"direction <any line> <= vector>", "Holds the direction of a line.", ""},
	{"horizontal <point> <point>", "In 2D, keeps two points at the same height.", "horizontal ${1:A} ${2:B}"},
	{"horizontal <any line>", "In 2D, keeps a line along x.", ""},
	{"vertical <point> <point>", "In 2D, keeps one point straight above the other.", "vertical ${1:A} ${2:B}"},
	{"vertical <any line>", "In 2D, keeps a line along y.", ""},
	{"param <name> <= value>", "Names a number or a vector, to the end of its block.", "param ${1:name} = ${2:1}"},
	{"for <name> <in first..last> {", "Repeats a block for each whole number from first to last, both included.", "for ${1:i} in ${2:1}..${3:n} {\n\t$0\n}"},
	{"extrude <name> <by vector> {", "Adds a copy of the block, moved by the vector and joined to it. The copy of X is X.name.", "extrude ${1:up} by (${2:0, 1}) {\n\t$0\n}"},
	{"drop <constraint>", "Removes one constraint that an extrusion, a loop or through has made.", "drop "},
	{"expect rigid", "An error unless the model has no flex.", "expect rigid"},
	{"expect flexes <count>", "An error unless there are exactly this many flexes, which then give no warning.", "expect flexes ${1:1}"},
	{"expect redundant <count>", "An error unless exactly this many equations are dependent, which then give no warning.", "expect redundant ${1:1}"},
	{"expect symmetry <group>", "An error unless the model has at least this symmetry.", "expect symmetry ${1:C2v}"},
	{"expect bounded", "An error if a part can go arbitrarily far from another.", "expect bounded"},
	{"expect unique", "An error unless, in general position, the lengths allow only one shape.", "expect unique"},
	{"dim <dimension>", "Sets the dimension, from 1 to 16. It comes before any geometry.", "dim ${1:3}"},
	{"tolerance <length>", "How exact the file's numbers are.", "tolerance ${1:0.001}"},
	{"lattice <vector, ...>", "Makes the points one cell of a periodic framework, with one vector a dimension.", "lattice (${1:1, 0}), (${2:0, 1})"},
	{"cone <order>", "Makes the points one sector of a plane framework with this order of rotation about the origin.", "cone ${1:3}"},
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
		if label += before; !found {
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
