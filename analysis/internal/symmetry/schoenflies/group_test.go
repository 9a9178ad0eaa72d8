package schoenflies

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

// names lists every group whose main axis has order up to most.
func names(most int) []Name {
	var all []Name
	for family := Cn; family <= Ih; family++ {
		if family >= T {
			all = append(all, Name{Family: family})
			continue
		}
		for n := 1; n <= most; n++ {
			if name := Axial(family, n); name.Family == family {
				all = append(all, name)
			}
		}
	}
	return all
}

func group(t *testing.T, symbol string) *Group {
	t.Helper()
	name, ok := Parse(symbol)
	if !ok {
		t.Fatalf("%s does not parse", symbol)
	}
	return New(name, false)
}

func TestNames(t *testing.T) {
	for _, name := range names(12) {
		if back, ok := Parse(name.String()); !ok || back != name {
			t.Errorf("%v reads back as %v", name, back)
		}
	}
	for alias, want := range map[string]string{
		"C1v": "Cs", "c1h": "Cs", "S1": "Cs", "S2": "Ci", "S5": "C5h", "D1": "C2", "D1h": "C2v", "D1d": "C2h", "OH": "Oh",
	} {
		if got, _ := Parse(alias); got.String() != want {
			t.Errorf("%s is %v, want %s", alias, got, want)
		}
	}
	for _, bad := range []string{"", "C", "C0", "C#", "C2d", "D3v", "T2", "2", "C2v2", "C-2", "C99999999999", "Cnv"} {
		if name, ok := Parse(bad); ok {
			t.Errorf("%q parses as %v", bad, name)
		}
	}
}

func TestElementsMultiplyAsTheirMatrices(t *testing.T) {
	for _, name := range names(8) {
		g := New(name, false)
		for a := range g.Order {
			word, digits := Identity(), a
			for i, period := range g.Periods {
				for range digits % period {
					word = g.Matrix(g.Generator(i)).Mul(word)
				}
				digits /= period
			}
			if word.Distance(g.Matrix(a)) > 1e-9 {
				t.Fatalf("%v: element %d is not the product of its digits", name, a)
			}
			for b := range g.Order {
				if g.Matrix(g.Mul(a, b)).Distance(g.Matrix(a).Mul(g.Matrix(b))) > 1e-9 {
					t.Fatalf("%v: %d·%d is wrong", name, a, b)
				}
				if g.ClassOf(g.Mul(a, b)) != g.ClassOf(g.Mul(b, a)) {
					t.Fatalf("%v: conjugates lie in different classes", name)
				}
			}
		}
	}
}

func TestProductsOfIrrepsReduceToWholeNumbers(t *testing.T) {
	for _, name := range names(9) {
		g := New(name, false)
		for i := range g.Irreps {
			for j := range g.Irreps {
				product := make([]float64, len(g.Classes))
				for c := range product {
					product[c] = g.Character(i, c) * g.Character(j, c)
				}
				degree := 0.0
				for k, count := range g.Reduce(product) {
					degree += count * float64(g.Irreps[k].Degree)
					if math.Abs(count-math.Round(count)) > 1e-9 || count < -1e-9 || j == 0 && (k == i) != (count > 0.5) {
						t.Fatalf("%v: %s×%s holds %g %s", name, g.Irreps[i].Name, g.Irreps[j].Name, count, g.Irreps[k].Name)
					}
				}
				if math.Abs(degree-product[0]) > 1e-9 {
					t.Fatalf("%v: the irreps are not complete", name)
				}
			}
		}
	}
}

// spans writes the reduction of a function of the matrices.
func spans(g *Group, character func(Matrix) float64) string {
	values := make([]float64, len(g.Classes))
	for c, class := range g.Classes {
		values[c] = character(g.Matrix(class.Element))
	}
	var terms []string
	for i, count := range g.Reduce(values) {
		terms = append(terms, slices.Repeat([]string{g.Irreps[i].Name}, int(math.Round(count)))...)
	}
	return strings.Join(terms, " ")
}

// Every textbook table says which irreps the translations and the rotations span.
func TestMullikenNames(t *testing.T) {
	for symbol, want := range map[string][2]string{
		"Cs": {"A' A' A''", "A' A'' A''"}, "Ci": {"Au Au Au", "Ag Ag Ag"}, "C2": {"A B B", "A B B"},
		"C5": {"A E1", "A E1"}, "C2v": {"A1 B1 B2", "A2 B1 B2"}, "C6v": {"A1 E1", "A2 E1"},
		"C2h": {"Au Bu Bu", "Ag Bg Bg"}, "C3h": {"E' A''", "A' E''"}, "C4h": {"Au Eu", "Ag Eg"},
		"S4": {"B E", "A E"}, "S6": {"Au Eu", "Ag Eg"}, "S8": {"B E1", "A E3"},
		"D3": {"A2 E", "A2 E"}, "D2h": {"B1u B3u B2u", "B1g B3g B2g"}, "D5h": {"E1' A2''", "A2' E1''"},
		"D6h": {"A2u E1u", "A2g E1g"}, "D2d": {"B2 E", "A2 E"}, "D3d": {"A2u Eu", "A2g Eg"},
		"D4d": {"B2 E1", "A2 E3"}, "T": {"T", "T"}, "Td": {"T2", "T1"}, "Th": {"Tu", "Tg"},
		"O": {"T1", "T1"}, "Oh": {"T1u", "T1g"}, "Ih": {"T1u", "T1g"}, "D100003h": {"E1' A2''", "A2' E1''"},
	} {
		g := group(t, symbol)
		got := [2]string{spans(g, Matrix.Trace), spans(g, func(m Matrix) float64 { return m.turn().Trace() })}
		if got != want {
			t.Errorf("%s: translations and rotations span %q, want %q", symbol, got, want)
		}
	}
	if got := spans(group(t, "D2h"), func(m Matrix) float64 { return m[0].X }); got != "B3u" {
		t.Errorf("in D2h x spans %s, want B3u", got)
	}
}

func TestClassNames(t *testing.T) {
	for symbol, want := range map[string]string{
		"C4v": "E 2C4 C2 2sv 2sd",
		"C2v": "E C2 s(xz) s(yz)",
		"D2h": "E C2(z) C2(x) C2(y) i s(xy) s(yz) s(xz)",
		"D4h": "E 2C4 C2 2C2' 2C2'' i 2S4 sh 2sv 2sd",
		"D5h": "E 2C5 2C5^2 5C2' sh 2S5 2S5^3 5sv",
		"D6h": "E 2C6 2C3 C2 3C2' 3C2'' i 2S3 2S6 sh 3sd 3sv",
		"D2d": "E 2S4 C2 2C2' 2sd",
		"D3d": "E 2C3 3C2' i 2S6 3sd",
		"Td":  "E 8C3 6sd 6S4 3C2",
		"Oh":  "E 8C3 6C2' 6C4 3C2 i 8S6 6sd 6S4 3sh",
		"Ih":  "E 12C5 12C5^2 20C3 15C2 i 12S10^3 12S10 20S6 15s",
	} {
		var got []string
		for _, class := range group(t, symbol).Classes {
			if class.Size > 1 {
				class.Name = strconv.Itoa(class.Size) + class.Name
			}
			got = append(got, class.Name)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s has classes %v, want %s", symbol, got, want)
		}
	}
}

func TestClassifyFindsNameAndSetting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	random := func() r3.Vec {
		return r3.Unit(r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()})
	}
	for _, name := range append(names(13), Name{Cn, 120}, Name{Cn, 119}, Name{Dnd, 30}, Name{Dnh, 301}) {
		for _, plane := range []bool{false, true} {
			frame := Frame(random(), random())
			if plane && !name.InPlane() {
				continue
			} else if plane {
				frame = Frame(r3.Vec{Z: 1}, random())
			}
			g := New(name, plane)
			var ops []Matrix
			for _, e := range rng.Perm(g.Order) {
				ops = append(ops, Rotation(random(), 1e-4).Mul(g.Matrix(e).In(frame)))
			}
			got, found, ok := Classify(ops, plane)
			if !ok || got != name {
				t.Fatalf("%v is classified as %v", name, got)
			}
			for _, setting := range g.Settings(found) {
				for i := range g.Periods {
					op := g.Matrix(g.Generator(i)).In(g.Upright(setting, plane))
					if !slices.ContainsFunc(ops, func(m Matrix) bool { return m.Distance(op) < 2e-3 }) {
						t.Fatalf("%v: the frame is not a standard setting", name)
					}
				}
			}
		}
	}
}

func TestContainsAgreesWithTheSubgroupsFound(t *testing.T) {
	for _, name := range names(12) {
		g := New(name, false)
		found := map[Name]bool{{Cn, 1}: true}
		for _, elements := range g.Subgroups() {
			found[g.NameOf(elements)] = true
		}
		for _, sub := range names(12) {
			if name.Contains(sub) != found[sub] {
				t.Errorf("%v contains %v: %v by name, %v by search", name, sub, !found[sub], found[sub])
			}
		}
	}
}

// The numbers of conjugacy classes of subgroups are known: S4 has 11, S4×C2 33 and A5×C2 22.
func TestSubgroupKinds(t *testing.T) {
	for symbol, want := range map[string]int{"O": 11, "Oh": 33, "Ih": 22, "D2h": 16} {
		if got := len(group(t, symbol).Subgroups()) + 1; got != want {
			t.Errorf("%s has %d kinds of subgroup, want %d", symbol, got, want)
		}
	}
	if large := group(t, "C1000v").Subgroups(); len(large[0]) != 2000 || len(large) != 1+15+2 {
		t.Errorf("C1000v: %d subgroups, the first of order %d", len(large), len(large[0]))
	}
}
