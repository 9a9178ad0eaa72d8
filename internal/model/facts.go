package model

// Verdict says what is known of a first-order motion.
type Verdict string

// The verdicts.
const (
	None    Verdict = "none"
	Finite  Verdict = "finite"
	Shaky   Verdict = "shaky"
	Unknown Verdict = "unknown"
)

// Proof names the argument behind a Verdict.
type Proof string

// The arguments. All are proofs but Followed, which is numerical evidence, and
// the two that go with Unknown.
const (
	FirstOrderRigid  Proof = "first-order rigid"
	NoStress         Proof = "no stress"
	RegularPoint     Proof = "regular point"
	RegularExtrusion Proof = "regular point among extrusion-symmetric positions"
	RegularSymmetric Proof = "regular point among point-group-symmetric positions"
	RegularPlanar    Proof = "regular point among planar positions"
	LinearPush       Proof = "linear push"
	Hinged           Proof = "hinged piece"
	Buckles          Proof = "buckling"
	SecondOrder      Proof = "second-order test"
	NoCommonZero     Proof = "second-order test, flex by flex"
	HigherOrder      Proof = "higher-order test"
	Followed         Proof = "followed numerically (evidence, not a proof)"
	Undecided        Proof = "no argument decides"
	OverBudget       Proof = "work budget spent"
)

// IsEvidence reports whether the argument is numerical evidence and not a proof.
func (p Proof) IsEvidence() bool { return p == Followed }

// Conflict is a set of constraints that the solver cannot meet together.
type Conflict struct {
	// Constraints are ascending.
	Constraints []int
	// Slip is the member that is likeliest to be wrong, or to be drawn wrongly.
	Slip int
	// Irreducible is true where the set was solved from the drawing without each
	// member in turn.
	Irreducible bool
	// Settled is true at a least misfit, and false where the solver gave up.
	Settled bool
	// Collapses is true where the set is met only by shrinking a direction or
	// the arm of an angle to nothing.
	Collapses bool
	// Misfit is the most by which a member is off where the solver stopped, and
	// Worst is that member. It is in degrees if MisfitIsAngle, or else a length.
	Misfit        float64
	MisfitIsAngle bool
	Worst         int
	// Fit is the value of the last constraint, nearest to its own, that the
	// others allow: one length or angle, or a direction. It is nil if there is none.
	Fit []float64
	// Remedy is Slip if the rest of its connected part was met without that and the
	// other conflicts' slips, or else -1. RemedyFit is the value that it has there,
	// or nil if no value would hold it so. Fit suits this set alone.
	Remedy    int
	RemedyFit []float64
	// Alternatives are other members that would do as the Remedy, the likeliest
	// first. In a large part there may be more.
	Alternatives []Alternative
	// Redrawing is nil unless the values can be met as they are, from another drawing.
	Redrawing *Redrawing
	// More is true on a part's last conflict if the search ended with others still unfound.
	More bool
}

// Alternative is a member without which a conflict goes, and the value for it that does the same, or nil.
type Alternative struct {
	Constraint int
	Fit        []float64
}

// Redrawing is a position that meets a conflict's values, but not on the sides that are drawn.
type Redrawing struct {
	// Reversed are the constraints that have the other side or sense there, and
	// Supplements the angles that lie on the other side of 90 degrees. Both are ascending.
	Reversed, Supplements []int
	// Likely is true where the drawing is likelier to be wrong than any one value.
	Likely bool
	// Poses has the position of each of Geometries, which are those of the connected part.
	Geometries []int
	Poses      []Pose
}

// Blamed is the member that was made last.
func (c *Conflict) Blamed() int { return c.Constraints[len(c.Constraints)-1] }

// Dependency is a constraint that follows, to first order, from others.
type Dependency struct {
	Constraint int
	// Equations is how many of the constraint's equations are dependent.
	Equations int
	// Blocks is the index of the shaky Mechanism that this dependency blocks, or -1.
	Blocks int
	// Local is true where the dependency is proved to hold at every position
	// nearby that meets the others; to have followed a motion is no proof. Only then, and only if all the constraint's
	// equations are dependent, does deleting it leave the motions as they are.
	Local bool
}

// Implication is what a Dependency follows from.
type Implication struct {
	// From is ascending, and lacks the dependent constraint itself.
	From []int
	// Proved is true where these constraints, with no others, imply its dependent
	// equations at every position nearby. Otherwise they are the rest of its
	// circuit, and imply them to first order.
	Proved bool
	// Reliefs are the equations of the circuit, its own among them, in the order of the model.
	Reliefs []Relief
}

// Relief is one equation without which a model has one redundancy less, and the same rank.
type Relief struct {
	Constraint int
	// Equation counts within the constraint. For a point's fix it is the axis.
	Equation int
	// Proved is true where the model without it has the same positions nearby, and
	// the circuit loads it enough to leave the rest clear of a singular position.
	Proved bool
}

// Member is one constraint of a circuit.
type Member struct {
	Constraint int
	// Share is its part of the self-stress; a circuit's shares add up to 1.
	Share float64
	// Force is the stress in a constraint of one equation, scaled so that the
	// circuit's largest is 1 in size. It is positive for tension in a distance.
	Force float64
}

// Scope says what a Mechanism moves against.
type Scope uint8

// The scopes.
const (
	// Internal motions are within one connected part, or on its own supports.
	Internal Scope = iota
	// Loose is a whole connected part that nothing ties to the rest.
	Loose
	// WholeBody is a rigid motion that the supports allow to first order. It is no flex.
	WholeBody
)

// Mechanism is geometry that can move independently of other mechanisms.
type Mechanism struct {
	Scope Scope
	// Moving is ascending and not empty. It has all that is built on what moves.
	Moving []int
	// Lead is the member of Moving to mark. It has freedoms of its own.
	Lead int
	// Against is the rigid set that it moves against. It is empty for the ground.
	// Unless the mechanism is Shaky, the set is proved to keep its shape.
	Against []int
	// MayFollow is the geometry, ascending, that has no part in the motion at first
	// but is not proved to stay still as it goes on. It is empty for Shaky.
	MayFollow []int
	// Freedoms is its number of independent first-order motions.
	Freedoms int
	Verdict  Verdict
	Proof    Proof
	// Blocking holds, for Shaky, the constraints that carry the stress, ascending.
	Blocking []int
	// BySlack is true where it would stand still if every slack cable and strut were a bar, or
	// where nothing in its part is engaged and all that moves is an end of a slack one.
	BySlack bool
}

// Weakness is a motion that the model very nearly has.
type Weakness struct {
	// Moving is what would move, ascending, and Lead the member that would move most.
	Moving []int
	Lead   int
	// Distance estimates how far the points must move to gain the flex.
	// Fraction is that over the median constraint length.
	Distance, Fraction float64
	// Unresolved is true where the part is too ill-conditioned for its rank to be
	// decided. Its flexes and dependencies are then estimates.
	Unresolved bool
	// WithinRounding is true where a singular position meets the values to within
	// the rounding of their digits. Distance is then the way to it, which may be long,
	// and Rounded lists, ascending, the constraints whose values it needs changed.
	WithinRounding bool
	Rounded        []int
	// Tolerance is the accuracy, as a length, of the least exact number that holds
	// what would move. It is 0 if they are all exact.
	Tolerance float64
}

// Mobility is how one geometry can move to first order, against the ground or
// else against the largest rigid part.
type Mobility struct {
	// Freedoms is the number of independent ways.
	Freedoms int
	// Directions is, for a point, an orthonormal basis of its velocities. For a body it is a basis of its
	// motions: each is the velocity of its origin, and then the three coordinates of its angular velocity.
	Directions [][]float64
	// Mechanism is the index of the mechanism that moves it, or -1.
	Mechanism int
	// Against is the rigid set that it is measured against. It is empty for the ground.
	Against []int
	// Held is true where it is proved to stay still in every motion. To have no
	// Freedoms is less: it may stand still at first, and then move.
	Held bool
}

// Range is how far a joint moves from the drawing in one way, in degrees or in the file's lengths.
type Range struct {
	// Low and High are both reached. They are infinite for a joint that turns round and round.
	Low, High float64
	// Complete is true where the joint goes no further. Otherwise the motion was not
	// followed to its end, or it Branches: it has a singular position, at which another may leave.
	Complete, Branches bool
}

// Value is what a constraint measures. Each field has one length, one angle in
// degrees or one unit direction, and is nil for a constraint without a value.
type Value struct {
	Drawn, Required, Solved []float64
	IsAngle                 bool
}
