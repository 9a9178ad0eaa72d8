package diagnostics_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/internal/checktest"
)

// randomMechanism is a loop with perhaps a chord. Its places are on a grid and most axes are parallel, so that many are special.
func randomMechanism(random *rand.Rand, bodies int) (joints []checktest.Joint) {
	keywords := []string{"hinge", "hinge", "hinge", "hinge", "ball", "ball", "ball", "slider", "cylindrical", "planar", "universal", "weld"}
	axes := []r3.Vec{{Z: 1}, {Z: 1}, {Z: 1}, {X: 1}, r3.Unit(r3.Vec{X: 1, Y: 2, Z: 2})}
	coordinate := func() float64 { return float64(random.IntN(5)) }
	for k := range bodies + random.IntN(2) {
		joint := checktest.Joint{
			Keyword: keywords[random.IntN(len(keywords))], First: k % bodies, Second: (k + 1 + k/bodies) % bodies,
			At: r3.Vec{X: coordinate(), Y: coordinate(), Z: coordinate()}, Axis: axes[random.IntN(len(axes))], Across: r3.Vec{Y: 1},
		}
		joints = append(joints, joint)
	}
	return joints
}

// lockedOf gives the constraints that a weld could replace with no loss of mobility.
func lockedOf(joints []checktest.Joint) (locked []int) {
	mobility, _ := checktest.Mobility(joints)
	for k, joint := range joints {
		welded := slices.Clone(joints)
		welded[k].Keyword = "weld"
		if left, _ := checktest.Mobility(welded); left == mobility && joint.Keyword != "weld" {
			locked = append(locked, k+1)
		}
	}
	return locked
}

// idleFreedoms is how much mobility goes if a body is held as well as those that it is jointed to.
func idleFreedoms(joints []checktest.Joint, body int) int {
	var others []int
	for _, joint := range joints {
		if joint.First == body || joint.Second == body {
			others = append(others, joint.First+joint.Second-body)
		}
	}
	free, _ := checktest.Mobility(joints, others...)
	held, _ := checktest.Mobility(joints, append(others, body)...)
	return free - held
}

func TestLockedAndIdleAgreeWithScrewTheory(t *testing.T) {
	var lockedSeen, idleSeen int
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		bodies := 3 + random.IntN(4)
		joints := randomMechanism(random, bodies)
		source := checktest.MechanismSource(random, joints)
		result := checktest.Check(t, source)
		linkage := result.Facts.Linkage()
		if want := lockedOf(joints); !slices.Equal(linkage.Locked, want) {
			t.Errorf("locked are %v, want %v, in\n%s", linkage.Locked, want, source)
		}
		if checktest.CountOf(result, "shaky") > 0 {
			// Screws are of first order, and would call a body idle that can only start to move.
			continue
		}
		freedoms := make([]int, bodies)
		for _, idle := range linkage.Idle {
			freedoms[idle.Body] = idle.Freedoms
		}
		for body, got := range freedoms {
			if want := idleFreedoms(joints, body); got != want {
				t.Errorf("body %d is idle in %d ways, want %d, in\n%s", body, got, want, source)
			}
		}
		lockedSeen += len(linkage.Locked)
		idleSeen += len(linkage.Idle)
	}
	if lockedSeen == 0 || idleSeen == 0 {
		t.Errorf("the specimens have %d locked joints and %d idle bodies", lockedSeen, idleSeen)
	}
}
