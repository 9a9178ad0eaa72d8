package formula

import "strings"

// Text writes the formula as source, which reads back as the same steps.
func (f Formula) Text(variable func(int) string, number func(float64) string) string {
	texts := make([]string, len(f))
	bindings := make([]int, len(f))
	// operand gives the text of a step, in parentheses unless it binds at least so tightly.
	operand := func(step, least int) string {
		if bindings[step] < least {
			return "(" + texts[step] + ")"
		}
		return texts[step]
	}
	for i, step := range f {
		o := step.Operation
		bindings[i] = atomBinding
		if o != nil && o.binding > 0 {
			bindings[i] = o.binding
		}
		switch {
		case step.IsVariable:
			texts[i] = variable(step.Variable)
		case o == nil:
			texts[i] = number(step.Number)
			if strings.HasPrefix(texts[i], "-") {
				bindings[i] = signBinding
			}
		case o == Negate:
			texts[i] = "-" + operand(step.X, powerBinding)
		case o.Unary:
			texts[i] = o.Name + "(" + texts[step.X] + ")"
		case o.binding == 0:
			texts[i] = o.Name + "(" + texts[step.X] + ", " + texts[step.Y] + ")"
		case o == power:
			// Powers group from the right, and the other operators from the left.
			texts[i] = operand(step.X, atomBinding) + "^" + operand(step.Y, signBinding)
		default:
			texts[i] = operand(step.X, o.binding) + " " + o.Name + " " + operand(step.Y, o.binding+1)
		}
	}
	return texts[len(f)-1]
}
