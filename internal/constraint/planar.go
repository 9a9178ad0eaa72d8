package constraint

// planar leaves two bodies the motions of one plane.
const planar ID = 44

func init() {
	registerJoint(&Kind{ID: planar, Name: "planar", Exchanges: eitherOrder, Pairing: &Pairing{
		Noun: "planar joint",
		Space: &Fit{
			Clauses: Clauses{At: true, Word: "normal", Axes: 1},
			Leaves:  []Way{{Along: AcrossMain, Shifts: true}, {Along: AcrossBoth, Shifts: true}, {Along: MainAxis, Turns: true}},
			rows:    []jointRow{noSlide, noTilt[0], noTilt[1]},
		},
	}},
		"In 3D, leaves two bodies two shifts and a turn within one plane.", " at (${3:0, 0, 0}) normal (${4:0, 0, 1})",
		&Symbol{Path: "M-7-8L1-13V8L-7 13ZM-1-6L7-11V6L-1 11Z", Icon: "M-8-1H13L8 7H-13ZM-6-7H11L6 1H-11Z"})
}
