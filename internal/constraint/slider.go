package constraint

// slider leaves two bodies the shift along one direction.
const slider ID = 41

func init() {
	clauses, shift := Clauses{Word: "along", Axes: 1}, []Way{{Along: MainAxis, Shifts: true}}
	registerJoint(&Kind{ID: slider, Name: "slider", Exchanges: eitherOrder, Pairing: &Pairing{
		Noun:  "slider",
		Space: &Fit{Clauses: clauses, Leaves: shift, rows: []jointRow{noDrift[0], noDrift[1], noTilt[0], noTilt[1], noTwist}},
		Plane: &Fit{Clauses: clauses, Leaves: shift, rows: []jointRow{noDrift[0], noTilt[0]}},
		// A planar joint would need another axis than the slider's.
		Relaxed: []ID{cylindrical},
		Travel:  shiftTravel,
	}},
		"Leaves two bodies the shift along one direction.", " along (${3:1, 0, 0})",
		&Glyph{"M-4.5 0H-2.5M2.5 0H4.5M-2.5-2H2.5V2H-2.5Z", "slider"})
}
