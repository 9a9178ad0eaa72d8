package build_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"

	"riglint/internal/model"
	"riglint/internal/shape"
)

// lines turns "a|b" into two lines.
func lines(text string) string { return strings.ReplaceAll(text, "|", "\n") }

func describeAll(m *model.Model) (all []string) {
	for c := range m.Constraints {
		all = append(all, m.Describe(c))
	}
	return all
}

func namesOf(m *model.Model) (names []string) {
	for _, g := range m.Geometries {
		names = append(names, g.Name)
	}
	return names
}

func TestArithmetic(t *testing.T) {
	for expression, want := range map[string]float64{
		"1 + 2 * 3 - 4 / 8": 6.5, "8 / 4 / 2": 1, "1 - 2 - 3": -4, "-2^2": -4, "2^3^2": 512, "2^-1": 0.5, "(-2)^2": 4,
		"-1 % 3": 2, "7 % 3 * 2": 2, "-3 % 3": 0, "5.5 % 2": 1.5, "1e−3": 0.001, "−.5": -0.5, "pi": math.Pi,
		"sin(30)": 0.5, "cos(90)": 0, "cos(-420)": 0.5, "sin(-180)": 0, "tan(45)": 1, "SIN(270)": -1,
		"asin(1)": 90, "acos(-1)": 180, "atan(1)": 45, "atan2(1, -1)": 135,
		"floor(-1.5)": -2, "abs(-3)": 3, "sqrt(16)": 4, "min(3, 1, 2)": 1, "max(1, 2)": 2,
	} {
		if got := buildSound(t, "point A = ("+expression+", 0)").Model.Geometries[0].At[0]; got != want {
			t.Errorf("%s is %v, want %v", expression, got, want)
		}
	}
}

func TestTrigonometryAgreesWithRadians(t *testing.T) {
	m := buildSound(t, lines("for i in -110..110 {|point P[i] = (cos(7 * i), sin(7 * i))|}")).Model
	for i, g := range m.Geometries {
		sin, cos := math.Sincos(float64(7*(i-110)) * math.Pi / 180)
		if !floats.EqualApprox(g.At, []float64{cos, sin}, 1e-14) {
			t.Errorf("%s is at %v", g.Name, g.At)
		}
	}
}

func TestNamesAndScopes(t *testing.T) {
	for source, want := range map[string]string{
		"point A = (1, 2)|point B = 2 * A - (A + (1, 0)) / 2 * 2 + -A":                   "B [-1 0]",
		"param pi = 3|point A = (pi, 0)":                                                 "A [3 0]",
		"point pi = (1, 2)|point A = pi":                                                 "A [1 2]",
		"param sin = 90|point A = (sin(sin), 0)":                                         "A [1 0]",
		"point e\u0301 = (1, 2)|point A = \u00e9":                                        "A [1 2]",
		"for i in -1..-1 {|point P[i, 0.1 * 30] = (i, 0)|}":                              "P[-1,3] [-1 0]",
		"for i in 1..2 {|param h = i|point P[i] = (h, 0)|}|param h = 5|point i = (h, 1)": "i [5 1]",
		"point A = (1, 1)|for i in 1..0 {|point B = (0, 0)|}":                            "A [1 1]",
		"point A = (3)|point B = 2 * A + 1":                                              "B [7]",
		"extrude up by (0, 1) {|point A = (1, 1)|}|point B = A.up":                       "B [1 2]",
	} {
		geometries := buildSound(t, lines(source)).Model.Geometries
		if last := geometries[len(geometries)-1]; fmt.Sprint(last.Name, " ", last.At) != want {
			t.Errorf("%s: got %s %v, want %s", source, last.Name, last.At, want)
		}
	}
}

func TestTheDimensionComesFromWhatIsFirst(t *testing.T) {
	for source, want := range map[string]int{
		"": 2, "point A": 2, "dim 16|point A": 16, "param v = (1, 2, 3)|point A": 2, "cone 3": 2,
		"lattice (1, 0, 0), (0, 1, 0), (0, 0, 1)|point A": 3, "extrude w by (0, 0, 0, 1) {|point A|}": 4,
		"hyperplane H at (0, 0, 0) normal (1, 0, 0)|point A": 3,
	} {
		if got := buildSound(t, lines(source)).Model.Dim; got != want {
			t.Errorf("%s: dimension %d, want %d", source, got, want)
		}
	}
}

func TestUnusedParameters(t *testing.T) {
	p := buildText(t, lines("param a = 1|param b = a|param c = 1|param d = 1|for i in 1..0 {|point A = (c, 0)|}|point B = (d|"+
		"for i in 1..2 {|param e = i|}"))
	var got []string
	for _, span := range p.Unused {
		got = append(got, p.File.Text(span))
	}
	if !slices.Equal(got, []string{"b", "e"}) {
		t.Errorf("got %v", got)
	}
}

func TestBestFitHasTheLeastSquares(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		dim, keyword := 2+trial%4, "hyperplane"
		if dim <= 3 && trial%8 < 4 {
			keyword = "line"
		}
		source, through := "", keyword+" X through"
		for i := range dim + trial%3 {
			at := make([]string, dim)
			for k := range at {
				at[k] = fmt.Sprint(random.NormFloat64())
			}
			source += fmt.Sprintf("point P%d = (%s)\n", i, strings.Join(at, ", "))
			through += fmt.Sprintf(" P%d", i)
		}
		geometries := buildSound(t, source+through).Model.Geometries
		points, fitted := geometries[:len(geometries)-1], geometries[len(geometries)-1]
		for range 50 {
			other := model.Geometry{Shape: fitted.Shape, At: slices.Clone(fitted.At), Axis: slices.Clone(fitted.Axis)}
			for k := range dim {
				other.At[k] += 1e-3 * random.NormFloat64()
				other.Axis[k] += 1e-3 * random.NormFloat64()
			}
			floats.Scale(1/floats.Norm(other.Axis, 2), other.Axis)
			if squares(points, other) < squares(points, fitted) {
				t.Fatalf("%+v fits better than %+v in\n%s", other, fitted, source+through)
			}
		}
	}
}

func squares(points []model.Geometry, flat model.Geometry) (sum float64) {
	for _, p := range points {
		offset := floats.SubTo(make([]float64, len(p.At)), p.At, flat.At)
		if along := floats.Dot(offset, flat.Axis); flat.Shape == shape.SpaceLine {
			sum += floats.Dot(offset, offset) - along*along
		} else {
			sum += along * along
		}
	}
	return sum
}

func TestGeneralPositionFollowsTheRestOfTheModel(t *testing.T) {
	const source = "point G|point H = G + s * (1, 0)|point A = o + s * (0, 0)|point B = o + s * (3, 4)"
	plain := buildSound(t, lines("param s = 1|param o = (0, 0)|"+source)).Model
	survey := buildSound(t, lines("param s = 1000|param o = (5e6, 6e6)|point Other|"+source)).Model
	for g := range 2 {
		at := plain.Geometries[g].At
		want := []float64{5e6 + 1000*at[0], 6e6 + 1000*at[1]}
		if diff := cmp.Diff(want, survey.Geometries[g+1].At, cmpopts.EquateApprox(0, 1e-6)); diff != "" {
			t.Error(diff)
		}
	}
	if slices.Equal(survey.Geometries[0].At, survey.Geometries[1].At) || !plain.Geometries[0].General || plain.Geometries[1].General {
		t.Errorf("got %+v", survey.Geometries)
	}
}

func TestExpectations(t *testing.T) {
	var got []string
	for _, e := range buildSound(t, lines("expect RIGID|expect flexes 1 + 1|expect symmetry c2V|expect unique")).Model.Expectations {
		got = append(got, fmt.Sprint(e.Subject, " ", e.Count, e.Group))
	}
	if diff := cmp.Diff([]string{"rigid 0", "flexes 2", "symmetry 0C2v", "unique 0"}, got); diff != "" {
		t.Error(diff)
	}
}
