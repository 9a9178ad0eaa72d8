package parser

import (
	"reflect"

	"riglint/grammar"
)

// Role is what a token does in its line.
type Role uint8

// The roles.
const (
	Unknown Role = iota
	Keyword
	Number
	Operator
	Punctuation
	// Name is a use of a geometry, a parameter, a loop variable or pi.
	Name
	// Declaration is the name of a new geometry, parameter or loop variable.
	Declaration
	Label
	// Extrusion is the name of one, where it is declared and in the name of a copy.
	Extrusion
	Function
	Axis
	Group
)

// Roles gives the role of each token of a line. It is a guess for a broken line.
// The result must not be changed.
func (f *File) Roles(line int) []Role {
	tokens := f.Lines[line].Tokens
	if s := f.patterns[string(appendKey(make([]byte, 0, 64), tokens))]; s != nil {
		return s.roles()
	}
	return make([]Role, len(tokens))
}

// classify takes the keywords from the tree, and tells names by their neighbours.
func (s *pattern) classify() []Role {
	line := Line{Tokens: make([]grammar.Token, len(s.kinds))}
	roles := make([]Role, len(s.kinds))
	for i, kind := range s.kinds {
		line.Tokens[i].Kind = kind
		roles[i] = roleOfKind(kind)
	}
	if s.tree != nil {
		markNames(reflect.ValueOf(s.tree), roles)
	} else {
		guessNames(&line, roles)
	}
	refineNames(&line, roles)
	return roles
}

func roleOfKind(kind grammar.Kind) Role {
	switch {
	case kind == grammar.Invalid:
		return Unknown
	case kind == grammar.Numeral:
		return Number
	case kind.IsWord():
		return Keyword
	}
	switch kind.Spelling() {
	case "+", "-", "*", "/", "%", "^", "=", "..", "@":
		return Operator
	}
	return Punctuation
}

func markNames(v reflect.Value, roles []Role) {
	switch {
	case v.Type() == reflect.TypeFor[grammar.Name]():
		roles[v.Int()] = Name
	case v.Kind() == reflect.Pointer && !v.IsNil():
		markNames(v.Elem(), roles)
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			markNames(v.Index(i), roles)
		}
	case v.Kind() == reflect.Struct && v.Type() != reflect.TypeFor[grammar.Node]():
		for i := range v.NumField() {
			markNames(v.Field(i), roles)
		}
	}
}

// guessNames leaves as keywords those that start a statement or follow an operand.
func guessNames(line *Line, roles []Role) {
	head := line.Head()
	for i, t := range line.Tokens {
		if !t.Kind.IsWord() {
			continue
		}
		keyword := i == head
		switch line.spelling(i) {
		case "":
			keyword = false
		case "from", "to", "around", "about", "through", "at", "along", "normal", "pitch", "in", "by":
			keyword = i > head+1 && endsValue(line.Tokens[i-1].Kind) && roles[i-1] != Keyword
		case "radius":
			// It starts a constraint, and is a clause of a circle.
			keyword = keyword || line.spelling(i-1) == "drop" || line.spelling(head) == "circle" && i > head+3
		default:
			keyword = keyword || i == head+1 && (line.spelling(head) == "drop" || line.spelling(head) == "expect")
		}
		if !keyword {
			roles[i] = Name
		}
	}
}

func refineNames(line *Line, roles []Role) {
	head := line.Head()
	statement := line.spelling(head)
	lastKeyword := ""
	depth := 0
	for i := range roles {
		switch line.spelling(i) {
		case "(", "[":
			depth++
		case ")", "]":
			depth--
		case "=":
			// The names in a value are no axes, even after "in".
			lastKeyword = ""
		}
		if roles[i] == Keyword {
			lastKeyword = line.spelling(i)
		}
		if roles[i] != Name {
			continue
		}
		before := line.spelling(i - 1)
		listed := i == head+1 || before == "," && depth == 0
		switch {
		case i < head, namesJoint(line, roles, i):
			roles[i] = Label
		case before == ".", statement == "extrude" && listed:
			roles[i] = Extrusion
		case (statement == "point" || statement == "body") && listed, i == head+1 && declaresOne(statement):
			roles[i] = Declaration
		case line.spelling(i+1) == "(":
			roles[i] = Function
		case lastKeyword == "in" && statement != "for":
			roles[i] = Axis
		case lastKeyword == "symmetry":
			roles[i] = Group
		}
	}
}

// namesJoint reports whether token i is the label in a travel: as a statement, or as a measure.
func namesJoint(line *Line, roles []Role, i int) bool {
	if line.spelling(i-1) == "(" {
		return line.spelling(i-2) == "travel" && roles[i-2] == Function
	}
	return line.spelling(i-1) == "travel" && roles[i-1] == Keyword
}

func declaresOne(statement string) bool {
	switch statement {
	case "line", "plane", "hyperplane", "segment", "circle", "arc", "param", "for":
		return true
	}
	return false
}
