package fix

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"riglint/grammar"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/syntax"
	"riglint/internal/words"
	"riglint/parser"
)

// alignment keeps the answer of SelfAlign, which every redundant joint of a file asks for.
type alignment struct {
	sync.Mutex
	known bool
	fixes []Fix
}

// SelfAlign relaxes the joints of the model's Relaxation. It gives nothing unless the edited
// file, built and analysed, has lost just those spare equations and behaves as before.
func (f *Fixer) SelfAlign(ctx context.Context) []Fix {
	f.alignment.Lock()
	defer f.alignment.Unlock()
	if !f.alignment.known {
		f.alignment.fixes = f.selfAlign(ctx)
		f.alignment.known = ctx.Err() == nil
	}
	return slices.Clone(f.alignment.fixes)
}

func (f *Fixer) selfAlign(ctx context.Context) []Fix {
	relaxation := f.facts.Relaxation(ctx)
	if !f.isWhole() || len(relaxation.Changes) == 0 {
		return nil
	}
	edits := f.relaxing(relaxation.Changes, true)
	if f.layout().hasDrops && f.edited(ctx, edits).broken() {
		// A drop names one of a loop's joints by its keyword.
		edits = f.relaxing(relaxation.Changes, false)
	}
	if edits == nil {
		return nil
	}
	// A looser joint allows every motion of the old one. So with as many motions, each
	// body has the same ones, and none is idle that was not.
	after, same := f.keepsBehaviour(ctx, edits)
	if !same || after.facts.Redundant != relaxation.Spare || len(after.model.Constraints) != len(f.model.Constraints) {
		return nil
	}
	return []Fix{{Title: "Make " + f.describe.Changes(relaxation.Changes) + ", so that the mechanism aligns itself", Edits: edits}}
}

// relaxing rewrites a statement where all that it makes change alike. Any other joint
// is dropped from its loop, and written out after it. It gives nil if that cannot be done.
func (f *Fixer) relaxing(changes []model.JointChange, rewritesLoops bool) (edits []Edit) {
	rewritten := map[parser.Span][]string{}
	for _, change := range changes {
		span := f.model.Constraints[change.Constraint].Span
		rewritten[span] = append(rewritten[span], f.reworded(change))
	}
	for span, texts := range rewritten {
		if len(texts) < f.layout().made[span] || len(slices.Compact(texts)) > 1 || f.layout().inBlock(span.Line) && !rewritesLoops {
			delete(rewritten, span)
		}
	}
	var dropped []int
	added := map[int][]string{}
	for _, change := range changes {
		joint := &f.model.Constraints[change.Constraint]
		if texts, inPlace := rewritten[joint.Span]; inPlace {
			edits = append(edits, f.jointSpan(joint.Span.Line).Replace(texts[0]))
			continue
		}
		dropped = append(dropped, change.Constraint)
		end := f.layout().outerEnd[joint.Span.Line]
		added[end] = append(added[end], f.writtenOut(change))
	}
	deletion := f.deletion(dropped)
	if len(dropped) > 0 && deletion == nil {
		return nil
	}
	edits = append(slices.Compact(inOrder(edits)), deletion...)
	for line, statements := range added {
		edits = append(edits, f.insertAfter(line, statements...))
	}
	return inOrder(edits)
}

// jointSpan is the joint on a line, without its label.
func (f *Fixer) jointSpan(line int) parser.Span {
	return f.nodeSpan(line, &syntax.ConstraintOf(f.file.Lines[line].Tree).Node)
}

// reworded is a joint's statement with the looser keyword. It keeps the text of the bodies, place and axis.
func (f *Fixer) reworded(change model.JointChange) string {
	line := f.model.Constraints[change.Constraint].Span.Line
	written := syntax.ConstraintOf(f.file.Lines[line].Tree).Joint
	text := func(node *grammar.Node) string { return f.file.Text(f.nodeSpan(line, node)) }
	parts := f.partsOf(change)
	parts.first, parts.second = text(&written.Operands[0].Node), text(&written.Operands[1].Node)
	if written.At != nil {
		parts.at = text(&written.At.Node)
	}
	if len(written.Axes) > 0 {
		parts.axis = text(&written.Axes[0].Node)
	}
	return parts.statement(change.Joint)
}

// writtenOut is the looser joint as a statement that needs no loop.
func (f *Fixer) writtenOut(change model.JointChange) string {
	return f.partsOf(change).statement(change.Joint)
}

// jointParts is the text of a joint's bodies and clauses.
type jointParts struct{ first, second, at, axis, secondAxis string }

func (f *Fixer) partsOf(change model.JointChange) jointParts {
	bodies := f.model.Constraints[change.Constraint].Operands
	parts := jointParts{first: f.model.Geometries[bodies[0]].Name, second: f.model.Geometries[bodies[1]].Name}
	if at := change.Joint.At; at != nil {
		parts.at = words.Tuple(at, func(x float64) string { return words.Literal(x, f.model.Tolerance/coordinateMargin) })
	}
	if axis := change.Joint.Axis; axis != nil {
		parts.axis = f.describe.ValueSource(axis, false)
	}
	if axis := change.Joint.SecondAxis; axis != nil {
		parts.secondAxis = f.describe.ValueSource(axis, false)
	}
	return parts
}

// statement uses the parts that a joint has.
func (p jointParts) statement(joint *constraint.Joint) string {
	text := fmt.Sprintf("%s %s %s", joint.Keyword, p.first, p.second)
	if joint.At != nil {
		text += " at " + p.at
	}
	if joint.Axis != nil {
		text += " " + constraint.PairingOf(joint.Keyword).Space.Clauses.Word + " " + p.axis
	}
	if joint.SecondAxis != nil {
		text += ", " + p.secondAxis
	}
	return text
}
