package constraint

// cylindrical leaves two bodies the turn about one axis, and the shift along it.
const cylindrical ID = 43

func init() {
	registerJoint(&Kind{ID: cylindrical, Name: "cylindrical", Exchanges: eitherOrder, Pairing: &Pairing{
		Noun: "cylindrical joint",
		Space: &Fit{
			Clauses: Clauses{At: true, Word: "along", Axes: 1},
			Leaves:  []Way{{Along: MainAxis, Turns: true}, {Along: MainAxis, Shifts: true}},
			rows:    []jointRow{noDrift[0], noDrift[1], noTilt[0], noTilt[1]},
		},
	}},
		"In 3D, leaves two bodies the turn about one axis and the shift along it.", " at (${3:0, 0, 0}) along (${4:0, 0, 1})",
		&Symbol{Path: sleeve + "M9 0H16M-12 0H-16"})
}
