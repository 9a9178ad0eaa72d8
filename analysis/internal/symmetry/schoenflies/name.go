package schoenflies

import (
	"slices"
	"strconv"
	"strings"
)

// Family is a Schoenflies symbol without its number.
type Family uint8

// The families. Cs is Cnh, and Ci is S2n, with n = 1.
const (
	Cn Family = iota
	Cnv
	Cnh
	S2n
	Dn
	Dnh
	Dnd
	T
	Td
	Th
	O
	Oh
	I
	Ih
)

var symbols = [...]string{"C#", "C#v", "C#h", "S#", "D#", "D#h", "D#d", "T", "Td", "Th", "O", "Oh", "I", "Ih"}

// Name names a finite point group. Each group has one Name.
type Name struct {
	Family Family
	// N is the order of the rotation about the main axis, and 0 from T on.
	N int
}

// Axial is the name of a group that keeps an axis.
func Axial(family Family, n int) Name {
	if n == 1 {
		switch family {
		case Cnv:
			return Name{Cnh, 1}
		case Dn:
			return Name{Cn, 2}
		case Dnh:
			return Name{Cnv, 2}
		case Dnd:
			return Name{Cnh, 2}
		}
	}
	return Name{family, n}
}

const (
	// endless stands for an axis of infinite order. No model is large enough to have it otherwise.
	endless = 1 << 28
	// numberBits keeps a parsed n, as a signed number, below endless.
	numberBits = 29
)

// The numbers of rotations of the regular solids.
const (
	tetrahedralTurns = 12
	octahedralTurns  = 24
	icosahedralTurns = 60
)

// Parse reads a Schoenflies symbol in any case. It takes aliases such as C1v and
// S3, and Cinfv and Dinfh for the groups of a cone and a cylinder.
func Parse(symbol string) (Name, bool) {
	switch strings.ToLower(symbol) {
	case "cs":
		return Name{Cnh, 1}, true
	case "ci":
		return Name{S2n, 1}, true
	case "cinfv":
		return Name{Cnv, endless}, true
	case "dinfh":
		return Name{Dnh, endless}, true
	}
	digits := strings.TrimFunc(symbol, func(r rune) bool { return r < '0' || r > '9' })
	pattern := symbol
	if digits != "" {
		pattern = strings.Replace(symbol, digits, "#", 1)
	}
	index := slices.IndexFunc(symbols[:], func(s string) bool { return strings.EqualFold(s, pattern) })
	if index < 0 {
		return Name{}, false
	}
	family := Family(index)
	if family >= T {
		return Name{Family: family}, true
	}
	n, err := strconv.ParseInt(digits, 10, numberBits)
	switch {
	case err != nil || n < 1:
		return Name{}, false
	case family == S2n && n%2 == 1:
		family = Cnh
	case family == S2n:
		n /= 2
	}
	return Axial(family, int(n)), true
}

// String is the Schoenflies symbol in ASCII.
func (n Name) String() string {
	number := n.N
	switch {
	case n == Name{Cnh, 1}:
		return "Cs"
	case n == Name{S2n, 1}:
		return "Ci"
	case n.Family == S2n:
		number *= 2
	}
	return strings.Replace(symbols[n.Family], "#", strconv.Itoa(number), 1)
}

// Order is the number of operations.
func (n Name) Order() int {
	switch n.Family {
	case Cn:
		return n.N
	case Cnv, Cnh, S2n, Dn:
		return 2 * n.N
	case Dnh, Dnd:
		return 2 * 2 * n.N
	case T:
		return tetrahedralTurns
	case Td, Th:
		return 2 * tetrahedralTurns
	case O:
		return octahedralTurns
	case Oh:
		return 2 * octahedralTurns
	case I:
		return icosahedralTurns
	default:
		return 2 * icosahedralTurns
	}
}

// InPlane reports whether a plane figure can have this group: Cn, Cs or Cnv.
func (n Name) InPlane() bool { return n.Family == Cn || n.Family == Cnv || n == Name{Cnh, 1} }

func (n Name) hasSideMirrors() bool { return n.Family == Cnv || n.Family == Dnh || n.Family == Dnd }
func (n Name) hasSideAxes() bool    { return n.Family == Dn || n.Family == Dnh || n.Family == Dnd }
func (n Name) hasCrossMirror() bool { return n.Family == Cnh || n.Family == Dnh }
func (n Name) isStaggered() bool    { return n.Family == S2n || n.Family == Dnd }

// largestSubgroups lists, for each polyhedral group, subgroups that hold all its others.
var largestSubgroups = map[Family][]Name{
	T:  {{Dn, 2}, {Cn, 3}},
	Td: {{T, 0}, {Dnd, 2}, {Cnv, 3}},
	Th: {{T, 0}, {Dnh, 2}, {S2n, 3}},
	O:  {{T, 0}, {Dn, 4}, {Dn, 3}},
	Oh: {{O, 0}, {Td, 0}, {Th, 0}, {Dnh, 4}, {Dnd, 3}},
	I:  {{T, 0}, {Dn, 5}, {Dn, 3}},
	Ih: {{I, 0}, {Th, 0}, {Dnd, 5}, {Dnd, 3}},
}

// Contains reports whether sub, turned some way, is a subgroup.
func (n Name) Contains(sub Name) bool {
	switch {
	case n == sub:
		return true
	case n.Family >= T:
		return slices.ContainsFunc(largestSubgroups[n.Family], func(s Name) bool { return s.Contains(sub) })
	case sub.Family >= T:
		return false
	}
	return n.containsUpright(sub) || n.containsSideways(sub)
}

// containsUpright is Contains for two groups about one main axis.
func (n Name) containsUpright(sub Name) bool {
	switch {
	case n.N%sub.N != 0,
		sub.hasSideMirrors() && !n.hasSideMirrors(),
		sub.hasSideAxes() && !n.hasSideAxes(),
		sub.hasCrossMirror() && !n.hasCrossMirror():
		return false
	case !sub.isStaggered():
		return true
	case n.N/sub.N%2 == 0:
		// Half the subgroup's step is then a whole number of this group's steps.
		return n.hasCrossMirror()
	}
	return n.isStaggered()
}

// containsSideways is Contains for a subgroup whose main axis crosses this group's.
func (n Name) containsSideways(sub Name) bool {
	switch sub {
	case Name{Cnh, 1}:
		return n.hasSideMirrors()
	case Name{Cn, 2}:
		return n.hasSideAxes()
	case Name{Cnv, 2}:
		return n.Family == Dnh
	case Name{Cnh, 2}:
		return n.Family == Dnd && n.N%2 == 1
	}
	return false
}
