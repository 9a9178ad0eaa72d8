package build_test

import (
	"bytes"
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/build"
	"riglint/internal/constraint"
	"riglint/internal/formula"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/parser"
)

func seeds(t testing.TB) []string {
	_, _, broken := problemCases(t)
	all := slices.Concat(referenceModels(t), broken, []string{halfTyped, lines(frames[1] + scene)})
	return slices.DeleteFunc(all, func(source string) bool { return len(source) > 700 })
}

func addSeeds(f *testing.F) {
	for _, source := range seeds(f) {
		f.Add([]byte(source))
	}
	f.Add([]byte("\xff\xfep\x00o\x00i\x00n\x00t\x00 \x00A\x00\r\x00#\x00\x00\xd8"))
	f.Add([]byte("\ufeffPOINT\u00a0e\u0301=(−1.,.5)#\xe9\r\n\r# riglint: ignore flex\rfor i in 1. ..2{\n}"))
}

// buildBriefly skips the inputs that expand to a large model, which would starve the fuzzer.
func buildBriefly(t *testing.T, src []byte) *build.Program {
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	p := build.Build(ctx, parser.Parse(src))
	if ctx.Err() != nil || len(p.Model.Geometries)+len(p.Model.Constraints) > 2000 {
		t.Skip()
	}
	return p
}

func FuzzBuild(f *testing.F) {
	addSeeds(f)
	f.Fuzz(checkBuild)
}

func checkBuild(t *testing.T, src []byte) {
	p := buildBriefly(t, src)
	for _, problem := range p.Problems {
		checkProblem(t, p.File, problem)
	}
	checkModel(t, p)
	for _, s := range p.Symbols() {
		for _, span := range slices.Concat(s.Declarations, s.References) {
			at := parser.Position{Line: span.Line, Column: span.Start}
			if found, _ := p.SymbolAt(at); found != s {
				t.Errorf("%s is not found at %v", s.Name, at)
			}
		}
	}
	p.Operands(len(p.File.Lines), func(string, *model.Geometry, int) bool { return true })
	if n := len(p.Model.Constraints); n > 0 {
		if removal, ok := p.Removal(len(src) % n); ok && len(p.Problems) == 0 {
			checkRemovalIsSound(t, p, removal)
		}
	}
}

func checkRemovalIsSound(t *testing.T, p *build.Program, removal build.Removal) {
	after := buildBriefly(t, p.File.Apply([]parser.Edit{removal.Edit}))
	if len(after.Problems) > 0 || len(after.Model.Constraints) != len(p.Model.Constraints)-1 {
		t.Errorf("%+v leaves %d constraints of %d, and %+v", removal, len(after.Model.Constraints), len(p.Model.Constraints), after.Problems)
	}
}

func checkProblem(t *testing.T, file *parser.File, p parser.Problem) {
	if file.Text(p.Span) == "" && !file.Abandoned {
		t.Errorf("%+v marks nothing", p)
	}
	if !utf8.ValidString(p.Message) || strings.ContainsFunc(p.Message, unicode.IsControl) || strings.Contains(p.Message, "%!") {
		t.Errorf("%q is not a plain message", p.Message)
	}
	for _, related := range p.Related {
		if file.Text(related.Span) == "" {
			t.Errorf("%+v marks nothing", related)
		}
	}
	if p.Fix != nil && bytes.Equal(file.Apply([]parser.Edit{p.Fix.Edit}), file.Apply(nil)) {
		t.Errorf("the fix of %+v changes nothing", p)
	}
}

func checkModel(t *testing.T, p *build.Program) {
	m := p.Model
	if !(m.Extent > 0 && m.Tolerance > 0) || math.IsInf(m.Extent, 0) {
		t.Errorf("the extent is %v and the tolerance %v", m.Extent, m.Tolerance)
	}
	for _, g := range m.Geometries {
		hasAxis, hasRadius := math.Abs(floats.Norm(g.Axis, 2)-1) < 1e-9, g.Radius > 0
		if len(g.At) != m.Dim || floats.HasNaN(g.At) || hasAxis != shape.Offers(&g, shape.AsAxis) || hasRadius != shape.Offers(&g, shape.AsCircle) {
			t.Errorf("%+v is malformed", g)
		}
	}
	for i, c := range m.Constraints {
		if !(c.Value >= 0) || floats.HasNaN(c.Vector) || p.File.Text(c.Span) == "" || c.Kind == constraint.PointDistance && c.Keyword != "distance" && c.Keyword != "length" {
			t.Errorf("%s is malformed: %+v", m.Describe(i), c)
		}
	}
}

func FuzzFormat(f *testing.F) {
	addSeeds(f)
	f.Fuzz(checkFormat)
}

func checkFormat(t *testing.T, src []byte) {
	once, err := parser.Format(src)
	if err != nil {
		return
	}
	if twice, err := parser.Format(once); err != nil || !bytes.Equal(once, twice) {
		t.Fatalf("%q is formatted again as %q, %v", once, twice, err)
	}
	// A formula has only unexported fields, and its operations and kinds are shared values.
	options := cmp.Options{
		cmpopts.IgnoreTypes(parser.Span{}), cmp.Exporter(func(reflect.Type) bool { return true }),
		samePointer[formula.Operation](), samePointer[constraint.Kind](), samePointer[constraint.Measure](),
	}
	if diff := cmp.Diff(meaningOf(buildBriefly(t, src)), meaningOf(buildBriefly(t, once)), options); diff != "" {
		t.Errorf("%q means something else: %s", once, diff)
	}
}

func samePointer[T any]() cmp.Option { return cmp.Comparer(func(a, b *T) bool { return a == b }) }

// A meaning leaves out all that depends on layout.
type meaning struct {
	Model                    *model.Model
	Codes, Comments, Ignores []string
}

func meaningOf(p *build.Program) meaning {
	m := meaning{Model: p.Model}
	for _, problem := range p.Problems {
		m.Codes = append(m.Codes, problem.Code)
	}
	statements := make([]int, len(p.File.Lines)+1)
	for i, line := range p.File.Lines {
		if comment := line.Comment(); comment != "" {
			m.Comments = append(m.Comments, strings.TrimRight(comment, " \t"))
		}
		statements[i+1] = statements[i] + min(1, len(line.Tokens))
	}
	for _, ignore := range p.File.Ignores {
		m.Ignores = append(m.Ignores, strings.Repeat(">", statements[ignore.Line+1])+p.File.Text(ignore.Span))
	}
	return m
}

var slips = flag.Int("slips", 150, "how many files TestSlipsOfWholeTokens tries")

// A fuzzer's changes of bytes seldom leave a file that parses. These often do.
func TestSlipsOfWholeTokens(t *testing.T) {
	sources := seeds(t)
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range *slips {
		src := []byte(sources[random.IntN(len(sources))])
		for range 1 + random.IntN(4) {
			src = slip(random, parser.Parse(src), parser.Parse([]byte(sources[random.IntN(len(sources))])))
		}
		t.Run(strconv.Itoa(trial), func(t *testing.T) {
			t.Logf("%s", src)
			checkBuild(t, src)
			checkFormat(t, src)
		})
	}
}

// slip puts a token or a line, of the file or of another, in the place of one of the file's.
func slip(random *rand.Rand, file, other *parser.File) []byte {
	pick := func(f *parser.File, wholeLine bool) parser.Span {
		line := random.IntN(len(f.Lines))
		if n := len(f.Lines[line].Tokens); n > 0 && !wholeLine {
			i := random.IntN(n)
			return f.Span(line, i, i+1)
		}
		return parser.Span{Line: line, End: len(f.Lines[line].Text)}
	}
	if random.IntN(3) > 0 {
		other = file
	}
	wholeLine := random.IntN(2) == 0
	at, text := pick(file, wholeLine), other.Text(pick(other, wholeLine))
	if wholeLine {
		text = []string{"", text, file.Text(at) + "\n" + text, file.Text(at) + "\ndrop " + text}[random.IntN(4)]
	}
	return file.Apply([]parser.Edit{at.Replace(text)})
}
