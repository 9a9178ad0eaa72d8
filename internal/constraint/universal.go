package constraint

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// universal leaves two bodies a turn about an axis of each, through one place.
const universal ID = 45

func init() {
	registerJoint(&Kind{ID: universal, Name: "universal", Pairing: &Pairing{
		Noun: "universal joint",
		Space: &Fit{
			Clauses: Clauses{At: true, Word: "along", Axes: 2},
			Leaves:  []Way{{Along: MainAxis, Turns: true}, {Along: SecondAxis, Turns: true}},
			rows:    []jointRow{noSlide, noDrift[0], noDrift[1], {read: crossAngle, angular: true}},
		},
		Relaxed: []ID{ball},
	}},
		"In 3D, leaves the turns about one axis on the first body and another on the second.",
		" at (${3:0, 0, 0}) along (${4:1, 0, 0}), (${5:0, 1, 0})",
		&Symbol{
			// One arm of the cross, with a bearing at each end.
			Path: "M-10 0H10M10-3.5h6v7h-6ZM-16-3.5h6v7h-6Z",
			Icon: "M-7 0H7M0-6V6M7-2.5h4v5h-4ZM-11-2.5h4v5h-4ZM-2.5 6h5v4h-5ZM-2.5-10h5v4h-5Z",
		})
}

// crossAngle reads how much wider the angle between the two axes is than it is drawn.
func crossAngle(state *jointState) jointReading {
	angle := func(u, w r3.Vec) float64 { return math.Atan2(r3.Norm(r3.Cross(u, w)), r3.Dot(u, w)) }
	u, w := state.first.axes[MainAxis], state.second.axes[SecondAxis]
	reading := jointReading{value: angle(u, w) - angle(state.drawn[MainAxis], state.drawn[SecondAxis])}
	if normal := r3.Cross(u, w); normal != (r3.Vec{}) {
		reading.torque = r3.Unit(normal)
	}
	return reading
}
