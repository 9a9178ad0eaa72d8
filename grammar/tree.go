// Package grammar defines the syntax of one line of a .rig file: its tokens,
// and the participle structs that are its syntax tree.
//
// A tree holds no text. It refers to tokens by their place in the line, so all
// lines of the same pattern share one tree, and a tree must not be changed.
package grammar

import "github.com/alecthomas/participle/v2/lexer"

// Node is embedded in the productions whose extent matters.
type Node struct {
	Pos, EndPos lexer.Position
}

// Tokens gives the index of the node's first token and of the one after its last.
func (n *Node) Tokens() (first, end int) { return n.Pos.Offset, n.EndPos.Offset }

// Statement is one line that is not blank. Exactly one of its productions is set.
type Statement struct {
	Label      *Name       `parser:"  (?= Word ':') @@ ':'"`
	Labelled   *Constraint `parser:"  @@"`
	Constraint *Constraint `parser:"| @@"`
	Point      *Point      `parser:"| @@"`
	Line       *Line       `parser:"| @@"`
	Plane      *Plane      `parser:"| @@"`
	Segment    *Segment    `parser:"| @@"`
	Circle     *Circle     `parser:"| @@"`
	Arc        *Arc        `parser:"| @@"`
	Body       *Body       `parser:"| @@"`
	Param      *Param      `parser:"| @@"`
	Loop       *Loop       `parser:"| @@"`
	Extrusions []Extrusion `parser:"| 'extrude' @@ (',' @@)* '{'"`
	Close      bool        `parser:"| @'}'"`
	Drop       *Constraint `parser:"| 'drop' @@"`
	Setting    *Setting    `parser:"| @@"`
	Expect     *Expect     `parser:"| @@"`
}

// Setting is a statement about the whole model.
type Setting struct {
	Keyword string `parser:"  @('dim' | 'tolerance' | 'cone')"`
	Value   *Expr  `parser:"  @@"`
	Lattice []Expr `parser:"| 'lattice' @@ (',' @@)*"`
}

// Param names a number or a vector.
type Param struct {
	Name  Name `parser:"'param' @@"`
	Value Expr `parser:"'=' @@"`
}

// Point declares one point at a position, or some in general position.
type Point struct {
	First Declared   `parser:"'point' @@"`
	At    *Expr      `parser:"( '=' @@"`
	More  []Declared `parser:"| (',' @@)+ )?"`
}

// Line declares a line.
type Line struct {
	Name    Declared `parser:"'line' @@"`
	Through []Ref    `parser:"( 'through' @@+"`
	At      *Expr    `parser:"| 'at' @@"`
	Along   *Expr    `parser:"  'along' @@ )"`
}

// Plane declares a plane or a hyperplane.
type Plane struct {
	Keyword string   `parser:"@('plane' | 'hyperplane')"`
	Name    Declared `parser:"@@"`
	Through []Ref    `parser:"( 'through' @@+"`
	At      *Expr    `parser:"| 'at' @@"`
	Normal  *Expr    `parser:"  'normal' @@ )"`
}

// Segment declares the stretch between two points.
type Segment struct {
	Name Declared `parser:"'segment' @@"`
	Ends []Ref    `parser:"'from' @@ 'to' @@"`
}

// Circle declares a circle by its drawn radius, or by points on it.
type Circle struct {
	Name    Declared `parser:"'circle' @@"`
	Centre  Ref      `parser:"'around' @@"`
	Radius  *Expr    `parser:"( 'radius' @@"`
	Through []Ref    `parser:"| 'through' @@+ )"`
}

// Arc declares an arc that runs anticlockwise between two points.
type Arc struct {
	Name   Declared `parser:"'arc' @@"`
	Centre Ref      `parser:"'around' @@"`
	Ends   []Ref    `parser:"'from' @@ 'to' @@"`
}

// Body declares some rigid bodies, or opens the block of one.
type Body struct {
	First Declared   `parser:"'body' @@"`
	Opens bool       `parser:"( @'{'"`
	More  []Declared `parser:"| (',' @@)+ )?"`
}

// Constraint is a constraint without its label. Exactly one field is set.
type Constraint struct {
	Node
	Distance  *Distance  `parser:"  @@"`
	Angle     *Angle     `parser:"| @@"`
	Direction *Direction `parser:"| @@"`
	Relation  *Relation  `parser:"| @@"`
	Level     *Level     `parser:"| @@"`
	Fix       *Fix       `parser:"| @@"`
	Equal     *Equal     `parser:"| @@"`
	Size      *Size      `parser:"| @@"`
	Midpoint  *Midpoint  `parser:"| @@"`
	Symmetric *Symmetric `parser:"| @@"`
	Tangent   *Tangent   `parser:"| @@"`
	Joint     *Joint     `parser:"| @@"`
	Travel    *Travel    `parser:"| @@"`
	Member    *Member    `parser:"| @@"`
}

// Distance is a length between two geometries.
type Distance struct {
	Ends  []End `parser:"'distance' @@ @@"`
	Axis  *Name `parser:"('in' @@)?"`
	Value *Expr `parser:"('=' @@)?"`
}

// End is an operand of a distance, which may lie in another cell or sector.
type End struct {
	Ref   Ref   `parser:"@@"`
	Shift *Expr `parser:"('@' @@)?"`
}

// Angle is an angle between two geometries, or at the second of three points.
type Angle struct {
	Operands []Ref `parser:"'angle' @@ @@ @@?"`
	Value    *Expr `parser:"('=' @@)?"`
}

// Direction holds the direction of a line, or from one point to another.
type Direction struct {
	Operands []Ref `parser:"'direction' @@ @@?"`
	Value    *Expr `parser:"('=' @@)?"`
}

// Relation is a constraint between two geometries that states its own value.
type Relation struct {
	Keyword  string `parser:"@('on' | 'parallel' | 'perpendicular' | 'coincident' | 'concentric')"`
	Operands []Ref  `parser:"@@ @@"`
}

// Level is a direction along an axis of the plane.
type Level struct {
	Keyword  string `parser:"@('horizontal' | 'vertical')"`
	Operands []Ref  `parser:"@@ @@?"`
}

// Fix holds geometries where they are drawn, wholly or along some axes.
type Fix struct {
	Operands []Ref  `parser:"'fix' @@ (',' @@)*"`
	Axes     []Name `parser:"('in' @@+)?"`
}

// Equal gives each of the others the size of the first.
type Equal struct {
	First  Ref   `parser:"'equal' @@"`
	Others []Ref `parser:"@@+"`
}

// Size is a length of one geometry.
type Size struct {
	Keyword  string `parser:"@('length' | 'radius' | 'diameter')"`
	Operands []Ref  `parser:"@@"`
	Value    *Expr  `parser:"('=' @@)?"`
}

// Midpoint holds a point between two others, or in the middle of a segment.
type Midpoint struct {
	Operands []Ref `parser:"'midpoint' @@ @@ @@?"`
}

// Symmetric holds two points as images in its last operand.
type Symmetric struct {
	Operands []Ref `parser:"'symmetric' @@ @@ 'about' @@"`
}

// Tangent holds two curves touching, or running in one direction at its last operand.
type Tangent struct {
	Operands []Ref `parser:"'tangent' @@ @@ ('at' @@)?"`
}

// Joint joins two bodies. Which clauses it needs depends on its keyword and on the dimension.
type Joint struct {
	Keyword  string `parser:"@('hinge' | 'slider' | 'ball' | 'cylindrical' | 'planar' | 'universal' | 'screw' | 'weld')"`
	Operands []Ref  `parser:"@@ @@"`
	At       *Expr  `parser:"('at' @@)?"`
	Word     string `parser:"( @('along' | 'normal')"`
	Axes     []Expr `parser:"  @@ (',' @@)? )?"`
	Pitch    *Expr  `parser:"('pitch' @@)?"`
}

// Travel holds how far the joint with a label has moved from the drawing.
type Travel struct {
	Joint Name  `parser:"'travel' @@"`
	Value *Expr `parser:"('=' @@)?"`
}

// Member is a length between two points that holds one way only.
type Member struct {
	Keyword  string `parser:"@('cable' | 'strut')"`
	Operands []Ref  `parser:"@@ @@"`
	Value    *Expr  `parser:"('=' @@)?"`
}

// Loop opens a block that runs once for each whole number in a range.
type Loop struct {
	Name Name `parser:"'for' @@"`
	From Expr `parser:"'in' @@"`
	To   Expr `parser:"'..' @@ '{'"`
}

// Extrusion is one direction of an extrude statement.
type Extrusion struct {
	Node
	Name   Name `parser:"@@"`
	Vector Expr `parser:"'by' @@"`
}

// Expect states the author's intent.
type Expect struct {
	Subject string `parser:"'expect' ( @('rigid' | 'bounded' | 'unique' | 'anchored' | 'stable')"`
	Counted string `parser:"| @('flexes' | 'redundant' | 'dof' | 'slack')"`
	Count   *Expr  `parser:"  @@"`
	Group   *Name  `parser:"| 'symmetry' @@ )"`
}

// Declared is the name of a new geometry.
type Declared struct {
	Node
	Name    Name   `parser:"@@"`
	Indices []Expr `parser:"('[' @@ (',' @@)* ']')?"`
}

// Ref is a use of a geometry, a parameter or a loop variable.
type Ref struct {
	Node
	Name    Name   `parser:"@@"`
	Indices []Expr `parser:"('[' @@ (',' @@)* ']')?"`
	Copies  []Name `parser:"('.' @@)*"`
}

// Expr is a sum.
type Expr struct {
	Node
	First Term      `parser:"@@"`
	Rest  []Summand `parser:"@@*"`
}

// Summand is a term with the sign that joins it to a sum.
type Summand struct {
	Operator string `parser:"@('+' | '-')"`
	Term     Term   `parser:"@@"`
}

// Term is a product.
type Term struct {
	First Factor       `parser:"@@"`
	Rest  []Multiplier `parser:"@@*"`
}

// Multiplier is a factor with the operator that joins it to a product.
type Multiplier struct {
	Operator string `parser:"@('*' | '/' | '%')"`
	Factor   Factor `parser:"@@"`
}

// Factor is a signed factor, or an atom that may be raised to a power.
type Factor struct {
	Sign     string  `parser:"  @('+' | '-')"`
	Signed   *Factor `parser:"  @@"`
	Atom     *Atom   `parser:"| @@"`
	Exponent *Factor `parser:"  ('^' @@)?"`
}

// Atom is a number, a call, a name, or a list in parentheses, which is a
// vector if it has more than one member.
type Atom struct {
	Number *Number `parser:"  @@"`
	List   []Expr  `parser:"| '(' @@ (',' @@)* ')'"`
	Call   *Call   `parser:"| (?= Word '(') @@"`
	Ref    *Ref    `parser:"| @@"`
}

// Call applies a function.
type Call struct {
	Function  Name   `parser:"@@"`
	Arguments []Expr `parser:"'(' @@ (',' @@)* ')'"`
}
