package parser

import (
	"strings"

	"riglint/grammar"
)

// A mistake is the first token of a line that does not fit.
type mistake struct {
	file *File
	*Line
	line int
	// at is the token's index, or the number of tokens if the line ends too soon.
	at     int
	wanted wanted
}

// explain names the likely cause, or else what was expected.
func (m *mistake) explain() Problem {
	if m.at < len(m.Tokens) {
		causes := []func() (Problem, bool){
			m.unit, m.foreignMark, m.strayCharacter, m.decimalComma, m.strayBrace, m.unknownStatement,
			m.misspeltKeyword, m.missingEquals, m.missingTimes, m.wrongSeparator,
		}
		for _, cause := range causes {
			if problem, found := cause(); found {
				return problem
			}
		}
	}
	return m.unexpected()
}

// span is the token, or the last one if the line ends too soon.
func (m *mistake) span() Span {
	at := min(m.at, len(m.Tokens)-1)
	return m.file.Span(m.line, at, at+1)
}

// gap is the space before the token, or the empty stretch after the last one.
func (m *mistake) gap() Span {
	gap := Span{Line: m.line, Start: int(m.Tokens[m.at-1].End), End: int(m.Tokens[m.at-1].End)}
	if m.at < len(m.Tokens) {
		gap.End = int(m.Tokens[m.at].Start)
	}
	return gap
}

func (m *mistake) kind(i int) grammar.Kind {
	if i < 0 || i >= len(m.Tokens) {
		return grammar.Invalid
	}
	return m.Tokens[i].Kind
}

// touches reports whether no space stands before token i.
func (m *mistake) touches(i int) bool {
	return i > 0 && i < len(m.Tokens) && m.Tokens[i-1].End == m.Tokens[i].Start
}

// statement is the keyword that says what the line is.
func (m *mistake) statement() string {
	head := m.Head()
	if m.spelling(head) == "drop" && m.at > head+1 {
		head++
	}
	if m.at <= head {
		return ""
	}
	return m.spelling(head)
}

func (m *mistake) unexpected() Problem {
	found := "the end of the line"
	if m.at < len(m.Tokens) {
		found = quote(m.Token(m.at))
	}
	expected := m.wanted.describe(m.at == 0)
	if expected == "" {
		return syntaxProblem(m.span(), "%s is not expected here", found)
	}
	problem := syntaxProblem(m.span(), "expected %s, found %s", expected, found)
	if m.wanted.value() && m.spelling(m.at) == "[" {
		problem.Message += "; a vector stands in round brackets"
	}
	if form := forms[m.statement()]; form != "" && !m.insideValue() {
		problem.Message += "; the form is " + form
	}
	for _, closer := range []string{")", "]", " {"} {
		if mark := strings.TrimSpace(closer); m.at == len(m.Tokens) && m.wanted.has(mark) {
			return problem.withFix("Add "+quote(mark), m.gap(), closer)
		}
	}
	return problem
}

// insideValue reports whether the mistake lies in an expression, where the
// form of the statement is no help.
func (m *mistake) insideValue() bool {
	depth := 0
	for i := range m.at {
		switch m.spelling(i) {
		case "=":
			return true
		case "(", "[":
			depth++
		case ")", "]":
			depth--
		}
	}
	return depth > 0
}

// describe leaves out what could only prolong a name or a value that is complete.
func (w wanted) describe(atStart bool) string {
	var choices []string
	switch keywords := w.keywords(); {
	case w.value():
		return "a value"
	case w.name():
		choices = append(choices, "a name")
	case atStart && len(keywords) > 0:
		return "a statement such as `point` or `distance`"
	case w.has("distance"):
		return "a constraint such as `distance`"
	default:
		for _, keyword := range keywords {
			choices = append(choices, quote(keyword))
		}
	}
	for _, mark := range []string{"=", "..", ",", ")", "]", "{"} {
		if w.has(mark) {
			choices = append(choices, quote(mark))
		}
	}
	if w.end {
		choices = append(choices, "the end of the line")
	}
	if n := len(choices) - 1; n > 0 {
		return strings.Join(choices[:n], ", ") + " or " + choices[n]
	}
	return strings.Join(choices, "")
}

var forms = map[string]string{
	"point":         "`point A = (0, 0)` or `point A, B`",
	"line":          "`line L through A B` or `line L at (0, 0) along (1, 0)`",
	"plane":         "`plane S through A B C` or `plane S at (0, 0, 0) normal (0, 0, 1)`",
	"hyperplane":    "`hyperplane H through A B …` or `hyperplane H at … normal …`",
	"segment":       "`segment S from A to B`",
	"circle":        "`circle C around P radius 5` or `circle C around P through A B`",
	"arc":           "`arc C around P from A to B`",
	"body":          "`body A, B` or `body A {`",
	"hinge":         "`hinge A B at (0, 0, 0) along (0, 0, 1)`, or in 2D `hinge A B at (0, 0)`",
	"slider":        "`slider A B along (1, 0, 0)`",
	"ball":          "`ball A B at (0, 0, 0)`",
	"cylindrical":   "`cylindrical A B at (0, 0, 0) along (0, 0, 1)`",
	"planar":        "`planar A B at (0, 0, 0) normal (0, 0, 1)`",
	"universal":     "`universal A B at (0, 0, 0) along (1, 0, 0), (0, 1, 0)`",
	"screw":         "`screw A B at (0, 0, 0) along (0, 0, 1) pitch 2`",
	"weld":          "`weld A B`",
	"travel":        "`travel shaft` or `travel shaft = 30`",
	"coincident":    "`coincident A B`",
	"concentric":    "`concentric C D`",
	"midpoint":      "`midpoint M A B` or `midpoint M S`",
	"symmetric":     "`symmetric A B about L`",
	"equal":         "`equal S T`",
	"length":        "`length S` or `length S = 4`",
	"radius":        "`radius C` or `radius C = 4`",
	"cable":         "`cable A B` or `cable A B = 5`",
	"strut":         "`strut A B` or `strut A B = 5`",
	"diameter":      "`diameter C` or `diameter C = 4`",
	"tangent":       "`tangent L C` or `tangent L C at P`",
	"distance":      "`distance A B` or `distance A B = 4`",
	"angle":         "`angle L M = 60` or `angle A B C = 60`",
	"direction":     "`direction A B`, `direction L` or `direction A B = (1, 2)`",
	"on":            "`on A L`",
	"parallel":      "`parallel L M`",
	"perpendicular": "`perpendicular L M`",
	"horizontal":    "`horizontal A B` or `horizontal L`",
	"vertical":      "`vertical A B` or `vertical L`",
	"fix":           "`fix A, B` or `fix A, B in x y`",
	"param":         "`param h = 2`",
	"for":           "`for i in 1..5 {`",
	"extrude":       "`extrude up by (0, 1) {`",
	"dim":           "`dim 3`",
	"tolerance":     "`tolerance 0.001`",
	"cone":          "`cone 3`",
	"lattice":       "`lattice (1, 0), (0, 1)`",
}
