package constraint

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// screw leaves two bodies the turn about one axis, which advances the second along it.
const screw ID = 46

func init() {
	registerJoint(&Kind{ID: screw, Name: "screw", Exchanges: eitherOrder, Pairing: &Pairing{
		Noun: "screw joint",
		Space: &Fit{
			Clauses: Clauses{At: true, Word: "along", Axes: 1, Pitch: true},
			Leaves:  []Way{{Along: MainAxis, Turns: true, Shifts: true}},
			rows:    []jointRow{{read: offThread}, noDrift[0], noDrift[1], noTilt[0], noTilt[1]},
		},
		Relaxed: []ID{cylindrical},
		Travel:  turnTravel,
	}},
		"In 3D, leaves two bodies a turn. A whole one advances the second by the pitch.",
		" at (${3:0, 0, 0}) along (${4:0, 0, 1}) pitch ${5:1}",
		&Symbol{Path: sleeve + "M-9 7L-6-7M-4.5 7L-1.5-7M0 7L3-7M9 0H16M-12 0H-16"})
}

// offThread reads by how much the advance passes that of the turn. It is measured square
// to the thread at the radius of the weight, so that a steep thread too has a row of order one.
func offThread(state *jointState) jointReading {
	reading, turn := noSlide.read(state), state.turn()
	reading.value -= state.lead * turn.value
	reading.torque = r3.Scale(-state.lead, turn.torque)
	return reading.times(1 / math.Hypot(1, state.lead/state.weight))
}
