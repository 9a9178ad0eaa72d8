package constraint

// weld leaves two bodies no motion against each other.
const weld ID = 47

var weldPairing = &Pairing{
	Noun:    "weld",
	Space:   &Fit{rows: weldRows},
	Plane:   &Fit{rows: planeWeld},
	Relaxed: []ID{hinge, slider},
}

func init() {
	registerJoint(&Kind{ID: weld, Name: "weld", Exchanges: eitherOrder, Pairing: weldPairing},
		"Holds two bodies together as they are drawn.", "", &Glyph{"M-3.5 3H3.5L-3.5-4Z", "weld"})
}
