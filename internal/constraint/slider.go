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
		&Symbol{Path: "M-13-4L-8-9H13V4L8 9H-13ZM-13-4H8M8-4V9M8-4L13-9M10.5 0H16M-13 0H-16", InPlane: "M-12-9H12V9H-12ZM12 0H15M-12 0H-15"})
}
