package diagnostics_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"riglint/analysis"
	"riglint/internal/checktest"
)

// coordinates matches what comes before each coordinate of a SpecialModel.
var coordinates = regexp.MustCompile(`= \(|, `)

// exactRows are the rows of the rigidity matrix for a distance or a support, in rationals.
func exactRows(m *analysis.Model, c analysis.Constraint) (rows [][]big.Rat) {
	newRow := func() []big.Rat {
		rows = append(rows, make([]big.Rat, m.Dim*len(m.Geometries)))
		return rows[len(rows)-1]
	}
	if c.Fixes() {
		for axis := range m.Dim {
			if c.Axes == nil || slices.Contains(c.Axes, axis) {
				newRow()[m.Dim*c.Operands[0]+axis].SetInt64(1)
			}
		}
		return rows
	}
	row := newRow()
	a, b := c.Operands[0], c.Operands[1]
	for axis := range m.Dim {
		row[m.Dim*a+axis].SetFloat64(m.Geometries[a].At[axis] - m.Geometries[b].At[axis])
		row[m.Dim*b+axis].Neg(&row[m.Dim*a+axis])
	}
	return rows
}

// exactBlame lists the constraint of each row that earlier rows span, by Gaussian elimination.
func exactBlame(m *analysis.Model) (blamed []int) {
	pivots := map[int][]big.Rat{}
	for c, constraint := range m.Constraints {
	rows:
		for _, row := range exactRows(m, constraint) {
			for j := range row {
				if row[j].Sign() == 0 {
					continue
				}
				if pivots[j] == nil {
					pivots[j] = row
					continue rows
				}
				factor := new(big.Rat).Quo(&row[j], &pivots[j][j])
				for k := range row {
					row[k].Sub(&row[k], new(big.Rat).Mul(factor, &pivots[j][k]))
				}
			}
			blamed = append(blamed, c)
		}
	}
	return blamed
}

func TestBlameNearSpecialPositionsIsThatOfExactArithmetic(t *testing.T) {
	nearlySingular := 0
	// In these two, a tiny pivot magnifies the rounding in the other stresses.
	seeds := []int{882, 1569}
	for seed := range *specials {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		random := rand.New(rand.NewPCG(uint64(seed), 13))
		source := strings.ReplaceAll(checktest.SpecialModel(random), "direction", "distance")
		source = coordinates.ReplaceAllStringFunc(source, func(before string) string {
			if random.IntN(6) == 0 {
				// Up to 0.001, and exact. Equal nudges could cancel to within the tolerance.
				return fmt.Sprintf("%s%d / 2^20 + ", before, 100+random.IntN(900))
			}
			return before
		})
		// Exact arithmetic knows no tolerance.
		facts := checktest.Check(t, source+"tolerance 1e-12\n").Facts
		want := exactBlame(facts.Model)
		if facts.Redundant > len(want) {
			continue // it is singular within the tolerance
		}
		if blamed := blame(facts); !slices.Equal(blamed, want) {
			t.Errorf("seed %d: blamed %v, want %v in\n%s", seed, blamed, want, source)
		}
		if len(facts.Weaknesses) > 0 && len(want) > 0 {
			nearlySingular++
		}
	}
	if nearlySingular < *specials/30 {
		t.Errorf("only %d models were nearly singular", nearlySingular)
	}
}

func TestBlameOfTiltedHingesInAnyOrder(t *testing.T) {
	head, bars, _ := strings.Cut(trustModel(t, "hinges-tilted"), "fix A0, A1, D0, D1\n")
	lines := append(strings.Split(strings.TrimSpace(bars), "\n"), "fix A0", "fix A1", "fix D0", "fix D1")
	random := rand.New(rand.NewPCG(1, 15))
	for range 100 {
		random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		// This tilt is 0.0007 to 0.004, and exact.
		tilted := strings.Replace(head, "(5.0008,", fmt.Sprintf("(5 + %d / 2^12,", 3+random.IntN(14)), 1)
		facts := checktest.Check(t, tilted+strings.Join(lines, "\n")).Facts
		if got, want := blame(facts), exactBlame(facts.Model); !slices.Equal(got, want) {
			t.Errorf("blamed %v, want %v in %q", got, want, lines)
		}
	}
}

// blame lists the constraint of each dependent row.
func blame(facts *analysis.Facts) (blamed []int) {
	for _, d := range facts.Dependencies {
		blamed = append(blamed, slices.Repeat([]int{d.Constraint}, d.Equations)...)
	}
	return blamed
}

func TestRoundingWithinTheToleranceMovesNoBlame(t *testing.T) {
	compared := 0
	for seed := range *specials {
		random := rand.New(rand.NewPCG(uint64(seed), 15))
		source := checktest.SpecialModel(random)
		tolerance := math.Pow10(-3 - seed%4)
		rounded := coordinates.ReplaceAllStringFunc(source, func(before string) string {
			return fmt.Sprintf("%s%.12f + ", before, tolerance*(random.Float64()-0.5))
		})
		exact := checktest.Check(t, source).Facts
		facts := checktest.Check(t, fmt.Sprintf("%stolerance %g\n", rounded, tolerance)).Facts
		if !facts.Solved || facts.Rank != exact.Rank {
			continue
		}
		compared++
		if !slices.Equal(blame(facts), blame(exact)) {
			t.Errorf("seed %d: blamed %v, want %v in\n%s", seed, blame(facts), blame(exact), rounded)
		}
	}
	if compared < *specials*3/4 {
		t.Errorf("only %d models kept their rank", compared)
	}
}
