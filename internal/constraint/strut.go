package constraint

// strut is two points at least a length apart.
const strut ID = 81

func init() {
	register(limitKind(strut, AtLeast, Form{
		Keyword: "strut",
		Help:    "Keeps two points at least a length apart: the stated one, or else the drawn one.",
		Title:   "Strut between", Snippet: "strut ${1:A} ${2:B}",
	}))
}
