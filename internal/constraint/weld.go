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
		"Holds two bodies together as they are drawn.", "", &Symbol{Path: "M-5.5-5.5H5.5V5.5H-5.5Z", Dark: true})
}
