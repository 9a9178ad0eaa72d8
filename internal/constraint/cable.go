package constraint

// cable is two points at most a length apart.
const cable ID = 80

func init() {
	register(limitKind(cable, AtMost, Form{
		Keyword: "cable",
		Help:    "Keeps two points at most a length apart: the stated one, or else the drawn one.",
		Title:   "Cable between", Snippet: "cable ${1:A} ${2:B}",
	}))
}
