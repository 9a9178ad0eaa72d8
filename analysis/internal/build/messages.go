package build

import (
	"fmt"
	"slices"
	"strings"

	"riglint/internal/constraint"
	"riglint/internal/formula"
	"riglint/internal/words"
)

// All the wording of this package is here, but for the names of values
// ("a length"), which stand where the values are read. Each kind of constraint words its own faults.

func undefinedName(format string) message     { return message{"undefined-name", format} }
func duplicateName(format string) message     { return message{"duplicate-name", format} }
func invalidValue(format string) message      { return message{"invalid-value", format} }
func invalidConstraint(format string) message { return message{"invalid-constraint", format} }
func limit(format string) message             { return message{"limit", format} }

// Names.
var (
	undeclared        = undefinedName("`%s` is not declared")
	unknownFunction   = undefinedName("there is no function `%s`")
	unknownExtrusion  = undefinedName("no extrusion above is called `%s`")
	noSuchCopy        = undefinedName("`%s` has no copy along `%s`")
	unknownLabel      = undefinedName("no joint above has the label `%s`")
	declaredTwice     = duplicateName("`%s` is already declared on line %d")
	declaredEachRound = duplicateName("`%[1]s` needs an index, as in `%[1]s[i]`, since the loop declares it again")
	labelTaken        = duplicateName("the label `%s` is already used on line %d")
	extrusionTaken    = duplicateName("an extrusion on line %[2]d is already called `%[1]s`")
)

// Values.
var (
	numberTooLarge     = invalidValue("this number is too large to be finite")
	notFinite          = invalidValue("this value is not a finite number")
	divisionByZero     = invalidValue("this divides by zero, so its value is not finite")
	outsideDomain      = invalidValue("`%s` of %.6g is not a finite number")
	wrongArgumentCount = invalidValue("`%s` takes %s, not %d")
	badOperands        = invalidValue("`%s` cannot combine %s with %s")
	vectorTooLong      = invalidValue("this vector has %d coordinates, and the most is %d")
	noPosition         = invalidValue("`%s` is %s, and only a point's name stands for a position")
	notANumber         = invalidValue("%s is a number, not a vector")
	notAVector         = invalidValue("%s is a vector such as `(1, 0)`, not a number")
	notWhole           = invalidValue("%s is a whole number, not %.12g")
	wholeTooLarge      = limit("%s of %.6g is beyond the limit of %g")
	negative           = invalidValue("%s cannot be negative, and this is %.6g")
	tooLarge           = invalidValue("%s cannot be larger than %g")
	zeroVector         = invalidValue("%s cannot be the zero vector")
	wrongLength        = invalidValue("%s with %d coordinates does not fit a model of dimension %d")
	angleOutOfRange    = invalidValue("an angle is unsigned, from 0 to 180 degrees, not %.6g")
	unknownAxis        = invalidValue("`%s` is no axis of this model, which has %s")
	axisTwice          = invalidValue("the axis `%s` is named twice")
	unlikeShifts       = invalidValue("the two shifts have different numbers of coordinates")
	coneShift          = invalidValue("with `cone`, `@` takes one number of steps, not a vector")
	latticeShift       = invalidValue("with this `lattice`, `@` takes a cell of %d whole numbers, not %d")
	unknownGroup       = invalidValue("`%s` is no point group; these have Schoenflies names such as `Cs`, `C2v`, `D4h` and `Td`")
)

// Measures.
var (
	measureOutsideValue = invalidValue("`%s(…)` follows the solved position, so it may stand only in the size after a constraint's `=`")
	measureInFixed      = invalidValue("%s is decided before solving, so it cannot hold a measure")
	measureInSteps      = invalidValue("`%s` jumps, so the solver could not follow a measure through it")
	measureOfValue      = invalidValue("`%s` measures geometry, and takes its names, not a value")
	measureInPeriodic   = invalidConstraint("a model with a `%s` cannot hold a measure")
	formulaTooLong      = limit("this value has more than the limit of %d measures, numbers and operations")
)

// Settings.
var (
	notInLoop        = invalidValue("`%s` is about the whole model and cannot stand in a loop")
	setTwice         = invalidValue("`%s` is already set on line %d")
	dimOutOfRange    = invalidValue("the dimension is from 1 to %d, not %d")
	dimTooLate       = invalidValue("`dim` must come before any geometry")
	dimDecided       = invalidValue("the dimension is already %d")
	zeroTolerance    = invalidValue("the tolerance must be above zero")
	latticeAndCone   = invalidValue("a model has a `lattice` or a `cone`, not both")
	coneOutOfRange   = invalidValue("the order of a cone is from 2 to %d, not %d")
	coneNotPlane     = invalidValue("`cone` needs a model of dimension 2, not %d")
	latticeCount     = invalidValue("a lattice has one vector a dimension: %d, not %d")
	flatLattice      = invalidValue("the lattice vectors are not independent, so they enclose no cell")
	lineInWrongDim   = invalidValue("a `line` needs a model of dimension 2 or 3, not %d; `hyperplane` serves in any")
	planeInWrongDim  = invalidValue("a `plane` needs a model of dimension 3, not %d; `hyperplane` serves in any")
	circleInWrongDim = invalidValue("%s needs a model of dimension 2, not %d")
	zeroRadius       = invalidValue("a radius must be above zero")
)

// Constraints.
var (
	notAGeometry           = invalidConstraint("`%s` is a value, not a geometry")
	namedTwice             = invalidConstraint("`%s` names `%s` twice")
	needsPoints            = invalidConstraint("`%s` takes points, and `%s` is %s")
	drawnTogether          = invalidConstraint("`%s` and `%s` are drawn in the same place, so %s")
	noSweep                = invalidConstraint("`%s` and `%s` are drawn in one direction from the centre, so the arc has no length; a whole turn is a `circle`")
	tooFewPoints           = invalidConstraint("a %s goes through at least %d points, not %d")
	undetermined           = invalidConstraint("these points %s, so they do not determine a %s")
	outsideBlock           = invalidConstraint("`%s` is declared outside the extrusion, whose constraints may name only its own geometries")
	shiftWithoutPeriod     = invalidConstraint("`@` needs a `lattice` or a `cone`")
	onlyPointsAndDistances = invalidConstraint("a model with a `%s` holds only points and distances")
	valueMissing           = invalidConstraint("`%s` has no value and others do; in a part with a point without coordinates (`%s`), all distances and angles have a value or none has")
	valueSuperfluous       = invalidConstraint("`%s` has a value and others do not; in a part with a point without coordinates (`%s`), all distances and angles have a value or none has")
	nothingToDrop          = invalidConstraint("no extrusion, loop or `through` above has left a `%s` to drop")
	dropOfWritten          = invalidConstraint("`%s` has a line of its own; delete that instead of dropping it")
)

// Bodies and joints.
var (
	bodyInWrongDim   = invalidValue("a body needs a model of dimension 2 or 3, not %d")
	jointInWrongDim  = invalidValue("%s needs a model of dimension 3, not %d")
	parallelAxes     = invalidValue("the two axes of a universal joint cannot be parallel; with one axis it is a `hinge`")
	zeroPitch        = invalidValue("a pitch cannot be zero; a screw that does not advance is a `hinge`")
	travelTooFar     = limit("a travel of %.6g is beyond the limit of %g")
	nestedBody       = invalidConstraint("a body cannot be declared in another's block; join the two with a `weld`")
	bodyInExtrusion  = invalidConstraint("an extrusion cannot copy a %s")
	constraintInBody = invalidConstraint("a constraint cannot stand in a body's block, where all is held as it is drawn")
	notOfBody        = invalidConstraint("`%s` is not a point of `%s`, whose geometry is built only on its own points")
	needsBodies      = invalidConstraint("`%s` takes two bodies, and `%s` is %s")
	wrongClauses     = invalidConstraint("%s%s is written `%s`")
	measureOfLabel   = invalidValue("`%s` takes the label of one joint")
	notAJoint        = invalidConstraint("`%s` is the label of no joint, so it has no travel")
	noTravel         = invalidConstraint("`%s` is %s, and only a hinge, a slider or a screw has a travel")
	labelInLoop      = invalidConstraint("the label `%s` stands in a loop, so it names no one joint; write that joint outside the loop")
)

// Limits.
var (
	tooManyRounds      = limit("the loops make more than the limit of %d turns")
	tooMuchWork        = limit("expanding the file takes more than the limit of %d steps")
	tooManyGeometries  = limit("the model has more than the limit of %d geometries")
	tooManyConstraints = limit("the model has more than the limit of %d constraints")
	tooManyProblems    = limit("the file has more than the limit of %d errors; the rest is not checked")
)

// Advice, which follows a message, and the titles of fixes.
const (
	didYouMean        = "did you mean `%s`?"
	usedTooSoon       = "`%s` is used before its declaration on line %d"
	endedWithBlock    = "a parameter ends with its block"
	lastOfThatName    = "the last of that name is `%s`"
	productNeedsTimes = "a product needs `*`"
	listOfFunctions   = "the functions are %s"
	decimalComma      = "a number has a decimal point, not a decimal comma"
	notOfThatBlock    = "it is not declared in that extrusion's block"
	copiedAfterBlock  = "the copies are made where the block ends"
	orderOfCopies     = "a copy's name has each extrusion once, in the order in which they are made"
	sharedByCopy      = "an extrusion does not copy what contains its vector"
	itsBodyIs         = "its body is `%s`"
	jointToItself     = "a joint is between two bodies"
	inDimension       = "in dimension %d, "
	addMissing        = "add `%s`"
	addTitle          = "Add `%s`"
	changeTo          = "Change to `%s`"
)

// Near misses: their causes, and the spellings that work.
const (
	noStatement        = "`%s` is not a statement"
	takesSegments      = "`%s` takes two segments, not four points"
	lengthOfTwo        = "`length` takes one segment or arc"
	mirrorAfterAbout   = "the mirror comes last, after `about`"
	noCoordinate       = "`%s` would be a copy made by an extrusion, not a coordinate"
	writeInstead       = "write `%s`"
	afterDeclaring     = " after `%s`"
	waysInLine         = "write `coincident L M` for two lines, or `line L through A B C` for points"
	onlyInValue        = "only a constraint's value can read one, as `%s(%s)`"
	declareAndChangeTo = "Declare the segments and change to `%s`"
)

// Notes on related places.
const (
	firstDeclared    = "first declared here"
	declaredHere     = "declared here"
	drawnHere        = "drawn here"
	writtenHere      = "written here"
	setHere          = "set here"
	firstSet         = "first set here"
	dimSetHere       = "this sets the dimension"
	firstGeometry    = "the first geometry"
	measuredHere     = "this value has a measure"
	neitherOfThose   = "this is neither"
	blockStartsHere  = "the extrusion starts here"
	bodyStartsHere   = "the body starts here"
	hasAValue        = "this has a value"
	hasNoValue       = "this has no value"
	hasNoCoordinates = "this point has no coordinates"
)

func describeValue(v value) string {
	if v.vector == nil {
		return "a number"
	}
	return fmt.Sprintf("a vector of %d coordinates", len(v.vector))
}

func describeArity(f *formula.Operation) string {
	if f.Unary {
		return "one argument"
	}
	return "two arguments"
}

func describeAxes(dim int) string {
	names := make([]string, dim)
	for axis := range names {
		names[axis] = "`" + constraint.AxisName(axis) + "`"
	}
	return words.And(names)
}

// describeDegeneracy says what is wrong with points that should span so many dimensions.
func describeDegeneracy(spanned int) string {
	switch spanned {
	case 1:
		return "are drawn in the same place"
	case 2:
		return "are drawn on one line"
	}
	return fmt.Sprintf("span fewer than %d dimensions", spanned)
}

// describeRounds lists the instances of a problem in a loop. The message is about the first.
func describeRounds(rounds []*round, count int) string {
	if count == 0 {
		return ""
	}
	var items []string
	for _, t := range rounds {
		var values []string
		for ; t != nil; t = t.outer {
			values = append(values, sprintf("%s = %d", []any{t.name, t.value}))
		}
		slices.Reverse(values)
		items = append(items, strings.Join(values, ", "))
	}
	if count == 1 {
		return " (when " + items[0] + ")"
	}
	separator, rest := ", ", ""
	if rounds[0].outer != nil {
		separator = "; "
	}
	if count > len(rounds) {
		rest = fmt.Sprintf(" and %d more", count-len(rounds))
	}
	return fmt.Sprintf(" (when %s, and likewise when %s%s)", items[0], strings.Join(items[1:], separator), rest)
}
