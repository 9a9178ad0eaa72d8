package analysis

import (
	"slices"
	"sync"

	"riglint/analysis/internal/equations"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// What the analysis finds. They are read-only, and refer to geometries and
// constraints by their index in the Model.
type (
	// Conflict is a set of constraints that cannot be met together.
	Conflict = model.Conflict
	// Dependency is a constraint that follows, to first order, from others.
	Dependency = model.Dependency
	// Member is one constraint of a circuit.
	Member = model.Member
	// Mechanism is geometry that can move independently of other mechanisms.
	Mechanism = model.Mechanism
	// Weakness is a motion that the model very nearly has.
	Weakness = model.Weakness
	// Pose is the position of one geometry, or its velocity.
	Pose = model.Pose
	// Verdict says what is known of a first-order motion.
	Verdict = model.Verdict
	// Proof names the argument behind a Verdict.
	Proof = model.Proof
)

// The arguments for a motion that is finite or unknown.
const (
	NoStress         = model.NoStress
	RegularPoint     = model.RegularPoint
	RegularExtrusion = model.RegularExtrusion
	RegularSymmetric = model.RegularSymmetric
	LinearPush       = model.LinearPush
	Followed         = model.Followed
	Undecided        = model.Undecided
	OverBudget       = model.OverBudget
)

// The verdicts.
const (
	None    = model.None
	Finite  = model.Finite
	Shaky   = model.Shaky
	Unknown = model.Unknown
)

// The scopes of a Mechanism.
const (
	Internal  = model.Internal
	Loose     = model.Loose
	WholeBody = model.WholeBody
)

// Facts is the analysis of one model. Its methods are safe for concurrent use.
type Facts struct {
	Model *Model
	// Solved is false where there are Conflicts. Then only Freedoms, Equations,
	// Pose and Value have a meaning.
	Solved    bool
	Conflicts []Conflict

	Freedoms, Equations, Rank, RigidMotions, Flexes, Redundant int
	// Motion sums up the Mechanisms that are flexes, and MotionProof names its argument.
	Motion      Verdict
	MotionProof model.Proof
	// Dependencies are ascending by constraint.
	Dependencies []Dependency
	Mechanisms   []Mechanism
	Weaknesses   []Weakness
	// Limits are the cables and struts, ascending by constraint. A dependency that needs
	// one of them counts in Redundant, but is none of the Dependencies.
	Limits []model.Limit

	// system is the whole model, at the drawn and at the solved position.
	system          *equations.System
	drawn, position equations.Position
	median          float64
	parts           []*part
	partOf          []int32
	// sources has one entry for each of the Mechanisms.
	sources []source
	// anchor is the part that the loose ones move against, or nil for the ground.
	anchor *part
	// against is the anchor's rigid set, and carried lists for a geometry what is built on it.
	against []int
	carried map[int][]int
	// twins maps a constraint to the earlier one that it repeats.
	twins map[int]int
	// samples caches each part's random motions.
	samples sync.Map
	// ranges caches those of each joint.
	ranges   sync.Map
	symmetry symmetries
	generic  genericFacts
	// linkage is found when it is first asked for.
	linkage     model.Linkage
	linkageOnce sync.Once
	prestress   memo[model.Prestress]
	relaxation  memo[model.Relaxation]
}

func (f *Facts) partOfConstraint(c int) *part {
	return f.parts[f.partOf[f.Model.Constraints[c].Operands[0]]]
}

// Pose returns the solved position of geometry g.
func (f *Facts) Pose(g int) Pose {
	if slices.Equal(f.system.At(f.position, g), f.system.At(f.drawn, g)) && f.Model.Geometries[g].IsPoint() && !f.Model.Geometries[g].General {
		// Scaling there and back would blur the last digit.
		return Pose{At: slices.Clone(f.Model.Geometries[g].At)}
	}
	return f.system.Pose(f.position, g)
}

// Value returns what constraint c measures as drawn, as required and as solved.
func (f *Facts) Value(c int) model.Value {
	value := model.Value{Drawn: f.system.Value(f.drawn, c), Solved: f.system.Value(f.position, c), IsAngle: f.system.IsAngle(c)}
	switch held := &f.Model.Constraints[c]; {
	case value.Drawn == nil:
	case constraint.HasFormula(held):
		value.Required = f.system.Required(f.position, c)
	case !held.Stated && model.FindLimit(f.Limits, c) != nil:
		value.Required = []float64{model.FindLimit(f.Limits, c).Length}
	case !held.Stated:
		value.Required = value.Drawn
		if f.Solved && f.partOfConstraint(c).moved {
			value.Required = value.Solved
		}
	case held.Directs():
		value.Required = f.system.Direction(c)
	default:
		value.Required = []float64{held.Value}
	}
	return value
}
