package formula

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"
)

const variableCount = 3

func smoothOperations() []*Operation {
	all := slices.Concat(Functions, []*Operation{plus, minus, times, over, power, Negate})
	return slices.DeleteFunc(all, func(o *Operation) bool { return !o.IsSmooth() })
}

// grow adds a random expression to f.
func grow(f *Formula, rng *rand.Rand, depth int) int {
	if depth == 0 || rng.IntN(6) == 0 {
		if rng.IntN(4) == 0 {
			return f.Add(Step{Number: float64(rng.IntN(7) - 2)})
		}
		return f.Add(Step{IsVariable: true, Variable: rng.IntN(variableCount)})
	}
	operations := smoothOperations()
	step := Step{Operation: operations[rng.IntN(len(operations))]}
	step.X = grow(f, rng, depth-1)
	step.Y = step.X
	if !step.Operation.Unary {
		step.Y = grow(f, rng, depth-1)
	}
	return f.Add(step)
}

// difference is the central difference of the formula as written, branches and all.
func difference(f Formula, at []float64, variable int, step float64) float64 {
	ahead, behind := slices.Clone(at), slices.Clone(at)
	ahead[variable] += step
	behind[variable] -= step
	high, highDefined := f.Value(ahead)
	low, lowDefined := f.Value(behind)
	if !highDefined || !lowDefined {
		return math.NaN()
	}
	return (high - low) / (2 * step)
}

func TestGradientsAgreeWithFiniteDifferences(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	checked := map[*Operation]int{}
	for range 20_000 {
		var f Formula
		grow(&f, rng, 3)
		at := []float64{rng.Float64(), 2*rng.Float64() - 1, 100 * rng.NormFloat64()}
		value, defined := f.Value(at)
		// Beside a huge step, the differences would be lost in rounding.
		results, _ := f.results(at)
		if !defined || floats.Norm(results, math.Inf(1)) > 1e4 {
			continue
		}
		branch, kept := f.OnBranch(at)
		var keptValues []float64
		for _, variable := range kept {
			keptValues = append(keptValues, at[variable])
		}
		if got, _ := branch.Value(keptValues); got != value {
			t.Fatalf("%s is %v, and %v on its branch", text(f), value, got)
		}
		gradient := make([]float64, variableCount)
		for i, slope := range branch.Gradient(keptValues) {
			gradient[kept[i]] += slope
		}
		for variable, got := range gradient {
			// Differences at two steps disagree near a pole or the edge of a domain, and are then no answer.
			want, coarse := difference(f, at, variable, 1e-5), difference(f, at, variable, 1e-4)
			slack := 1e-5 * (1 + math.Abs(want))
			if !(math.Abs(want-coarse) <= slack) {
				continue
			}
			if !(math.Abs(got-want) <= slack) {
				t.Fatalf("%s at %v has the slope %v by v%d, and differences give %v", text(f), at, got, variable, want)
			}
			if want != 0 {
				checked[f[len(f)-1].Operation]++
			}
		}
	}
	for _, o := range smoothOperations() {
		if checked[o] < 50 {
			t.Errorf("%s was checked only %d times", o.Name, checked[o])
		}
	}
}

func text(f Formula) string {
	return f.Text(func(i int) string { return "v" + strconv.Itoa(i) }, func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) })
}

func TestSlopesAreFiniteAtTheEdgeOfADomain(t *testing.T) {
	variable := Step{IsVariable: true}
	for _, c := range []struct {
		f        Formula
		at, want float64
	}{
		{Formula{variable, {Operation: Function("sqrt")}}, 0, steepest},
		{Formula{variable, {Operation: Function("acos")}}, 1, -steepest},
		{Formula{variable, {Number: 2}, {Operation: power, Y: 1}}, 0, 0},
		{Formula{variable, {Number: 2}, {Operation: power, Y: 1}}, -3, -6},
		{Formula{variable, {Number: 0}, {Operation: power, Y: 1}}, 0, 0},
	} {
		if got := c.f.Gradient([]float64{c.at})[0]; got != c.want {
			t.Errorf("%s at %v has the slope %v, want %v", text(c.f), c.at, got, c.want)
		}
	}
}

func TestEquationsOfOneNormalTextHaveTheSameSolutions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	at := []float64{0.31, 0.77, 0.53}
	values := map[string]float64{}
	repeats := 0
	for range 5000 {
		var f Formula
		grow(&f, rng, 2)
		value, defined := f.Value(at)
		if !defined {
			continue
		}
		normal := f.NormalEquation(Sum{"left": 1}, func(i int) Sum { return Sum{strconv.Itoa(i): 1} })
		if earlier, seen := values[normal]; seen {
			repeats++
			if math.Abs(earlier-value) > 1e-8*(1+math.Abs(value)) {
				t.Fatalf("%s is %v, and another formula of the text %s is %v", text(f), value, normal, earlier)
			}
		}
		values[normal] = value
	}
	if repeats < 500 {
		t.Errorf("only %d formulas repeated another", repeats)
	}
}
