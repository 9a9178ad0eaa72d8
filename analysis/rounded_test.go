package analysis

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/model"
)

// roundedTower writes two regular n-gons, one above the other and twisted by
// some degrees, with the given bars. Coordinates have so many decimals, and lengths four.
func roundedTower(n int, radius, twist float64, decimals int, bars [][2]int) string {
	var source strings.Builder
	points := make([][]float64, 2*n)
	for i := range points {
		level := float64(i / n)
		sin, cos := math.Sincos(0.3 + 2*math.Pi*(float64(i%n)/float64(n)+level*twist/360))
		x, y, z := radius*cos, radius*sin, 1.5*level
		points[i] = []float64{x, 0.8*y - 0.6*z, 0.6*y + 0.8*z}
		fmt.Fprintf(&source, "point P%d = (%.*f, %.*f, %.*f)\n", i, decimals, points[i][0], decimals, points[i][1], decimals, points[i][2])
	}
	for _, bar := range bars {
		fmt.Fprintf(&source, "distance P%d P%d = %.4f\n", bar[0], bar[1], floats.Distance(points[bar[0]], points[bar[1]], 2))
	}
	return source.String()
}

// towerBars is the upper ring, and two bars from each of its points to the lower one.
func towerBars(n int) (bars [][2]int) {
	for i := range n {
		bars = append(bars, [2]int{n + i, n + (i+1)%n}, [2]int{i, n + i}, [2]int{(i + 1) % n, n + i})
	}
	return bars
}

func TestRoundingDoesNotBlockARingDome(t *testing.T) {
	for radius := 1.0; radius < 2; radius += 0.13 {
		f := factsOf(t, "tolerance 0.0002\n"+roundedTower(4, radius, 45, 4, towerBars(4))+"fix P0, P1, P2, P3")
		if f.Flexes != 1 || f.Motion != model.Finite {
			t.Errorf("radius %v: %d flexes, motion %v", radius, f.Flexes, f.Motion)
		}
	}
}

func TestRoundedLengthsStillDescribeATensegrityPrism(t *testing.T) {
	bars := append(towerBars(3), [2]int{0, 1}, [2]int{1, 2}, [2]int{2, 0})
	for radius := 1.0; radius < 2; radius += 0.13 {
		f := factsOf(t, "tolerance 0.001\n"+roundedTower(3, radius, 150, 1, bars))
		if f.Flexes != 1 || f.Motion != model.Shaky {
			t.Errorf("radius %v: %d flexes, motion %v", radius, f.Flexes, f.Motion)
		}
	}
}

func TestARoughCableIsPulledTaut(t *testing.T) {
	for _, links := range []int{10, 20, 100} {
		f := factsOf(t, fmt.Sprintf(lines(`param n = %d;for i in 0..n {;point P[i] = (i, 0.3*sin(180*i/n), 0.1*sin(360*i/n));}
			for i in 1..n {;distance P[i-1] P[i] = 1;};fix P[0], P[n]`), links))
		if f.RigidMotions != 0 || f.Flexes != 2*(links-1) || f.Motion != model.Shaky {
			t.Errorf("%d links: %d rigid motions, %d flexes, motion %v", links, f.RigidMotions, f.Flexes, f.Motion)
		}
	}
}

func TestACoarseToleranceLeavesACableShaky(t *testing.T) {
	for _, ends := range []string{"fix P[0], P[20]", "distance P[0] P[20]"} {
		f := factsOf(t, lines("tolerance 0.01;for i in 0..20 {;point P[i] = (i, 0);};for i in 1..20 {;distance P[i-1] P[i];};"+ends))
		if f.Motion != model.Shaky {
			t.Errorf("%s: motion %v", ends, f.Motion)
		}
	}
}

// The pen of Peaucellier's linkage runs straight, so a slider there blocks nothing.
func TestSevenDecimalsKeepPeaucelliersLinkageMoving(t *testing.T) {
	for turn := 0.1; turn < 1.5; turn += 0.1 {
		sin, cos := math.Sincos(turn)
		var source string
		for k, at := range [][]float64{{2, 0}, {4, 0}, {3, 1.5}, {3, -1.5}, {1, 0}, {4, 1}} {
			source += fmt.Sprintf("point P%d = (%.7f, %.7f);", k, cos*at[0]-sin*at[1], sin*at[0]+cos*at[1])
		}
		f := factsOf(t, lines(source+`point A = (0, 0); fix A, P4, P5; direction P5 P1; distance P4 P0; distance A P2; distance A P3
			distance P0 P2; distance P0 P3; distance P1 P2; distance P1 P3`))
		if f.Flexes != 1 || f.Motion != model.Finite {
			t.Errorf("turned by %.1f: %d flexes, %s", turn, f.Flexes, f.Motion)
		}
	}
}

// turnedAndRounded writes a plane frame turned off the axes, to so many decimals and with that tolerance.
func (b barFrame) turnedAndRounded(decimals int) string {
	sin, cos := math.Sincos(0.7)
	unit, turned := math.Pow10(decimals), barFrame{bars: b.bars}
	for _, at := range b.points {
		turned.points = append(turned.points, []float64{math.Round(unit*(cos*at[0]-sin*at[1])) / unit, math.Round(unit*(sin*at[0]+cos*at[1])) / unit})
	}
	return fmt.Sprintf("tolerance %g\n%s", 1/unit, turned.source())
}

func TestRoundingHidesNoFlexOfALargeFrame(t *testing.T) {
	chequered := squareGrid(30, 0, func(i, j int) bool { return (i+j)%2 == 0 })
	const joints = 100
	truss := slenderTruss(2 * joints)
	for k := range joints {
		truss.points = append(truss.points, []float64{2*float64(k) + 0.9, 0})
		truss.bars = append(truss.bars, [2]int{4 * k, len(truss.points) - 1}, [2]int{4*k + 4, len(truss.points) - 1})
	}
	for _, decimals := range []int{3, 5} {
		if f := factsOf(t, chequered.turnedAndRounded(decimals)); f.Flexes != 1 {
			t.Errorf("%d decimals: the chequered grid has %d flexes, want 1", decimals, f.Flexes)
		}
		// The truss bends as easily as its rounded joints give, so an estimate is allowed if it says that it is one.
		f := factsOf(t, truss.turnedAndRounded(decimals))
		estimate := len(f.Weaknesses) == 1 && f.Weaknesses[0].Unresolved && f.Motion == model.Unknown
		if exact := f.Flexes == joints && f.Motion == model.Shaky; !exact && (!estimate || f.Flexes < joints) {
			t.Errorf("%d decimals: the truss has %d flexes (%s), want one at each flat joint", decimals, f.Flexes, f.Motion)
		}
	}
}
