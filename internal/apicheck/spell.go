package main

import (
	"fmt"
	"go/types"
	"strconv"
	"strings"
)

// spell writes a type as the record names it, and notes the types and imports that this needs.
func (f *flattener) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return t.Name()
	case *types.Named:
		return f.named(t)
	case *types.Pointer:
		return "*" + f.spell(t.Elem())
	case *types.Slice:
		return "[]" + f.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), f.spell(t.Elem()))
	case *types.Map:
		return "map[" + f.spell(t.Key()) + "]" + f.spell(t.Elem())
	case *types.Chan:
		return channelWords[t.Dir()] + " (" + f.spell(t.Elem()) + ")"
	case *types.Signature:
		return "func" + f.signature(t)
	case *types.Struct:
		return "struct {\n" + f.ownFields(t) + "}"
	case *types.Interface:
		return f.methodList(t)
	}
	return f.refuse(t)
}

var channelWords = map[types.ChanDir]string{types.SendRecv: "chan", types.SendOnly: "chan<-", types.RecvOnly: "<-chan"}

func (f *flattener) named(t *types.Named) string {
	pkg, name := t.Obj().Pkg(), t.Obj().Name()
	switch {
	case pkg == nil: // error
		return name
	case t.TypeParams().Len() > t.TypeArgs().Len():
		return f.refuse(t)
	case f.own[pkg.Path()]:
		if f.typeNames[t.String()] == "" {
			f.typeNames[t.String()] = f.freshName(pkg.Name() + "_" + name)
			f.reached = append(f.reached, t)
		}
		return f.typeNames[t.String()]
	}
	if f.importNames[pkg.Path()] == "" {
		f.importNames[pkg.Path()] = f.freshName(pkg.Name())
	}
	name = f.importNames[pkg.Path()] + "." + name
	if t.TypeArgs().Len() == 0 {
		return name
	}
	var arguments []string
	for argument := range t.TypeArgs().Types() {
		arguments = append(arguments, f.spell(argument))
	}
	return name + "[" + strings.Join(arguments, ", ") + "]"
}

// freshName numbers a name that is taken, as when two packages are called alike.
func (f *flattener) freshName(wanted string) string {
	name := wanted
	for n := 2; f.taken[name]; n++ {
		name = wanted + strconv.Itoa(n)
	}
	f.taken[name] = true
	return name
}

// signature leaves out the names of the parameters, which are free to change.
func (f *flattener) signature(s *types.Signature) string {
	if s.TypeParams().Len() > 0 {
		return f.refuse(s)
	}
	parameters := f.tuple(s.Params())
	if s.Variadic() {
		last := &parameters[len(parameters)-1]
		*last = "..." + strings.TrimPrefix(*last, "[]")
	}
	return "(" + strings.Join(parameters, ", ") + ") (" + strings.Join(f.tuple(s.Results()), ", ") + ")"
}

func (f *flattener) tuple(t *types.Tuple) []string {
	var spelled []string
	for v := range t.Variables() {
		spelled = append(spelled, f.spell(v.Type()))
	}
	return spelled
}

// ownFields writes the exported fields. All that a user can tell of the others
// is whether they forbid ==, so one blank field stands for those that do.
func (f *flattener) ownFields(s *types.Struct) string {
	lines, blank := "", ""
	for field := range s.Fields() {
		switch {
		case field.Exported():
			lines += field.Name() + " " + f.spell(field.Type()) + "\n"
		case !types.Comparable(field.Type()):
			blank = "_ func() // not comparable\n"
		}
	}
	return lines + blank
}

// methodList writes an interface. An unexported method keeps users from
// implementing it, which leaves it free to grow, so one stands for all those.
func (f *flattener) methodList(t *types.Interface) string {
	if !t.IsMethodSet() {
		return f.refuse(t)
	}
	if t.Empty() {
		return "any"
	}
	lines, sealed := "", ""
	for method := range t.Methods() {
		if method.Exported() {
			lines += method.Name() + f.signature(method.Signature()) + "\n"
		} else {
			sealed = "sealed()\n"
		}
	}
	return "interface {\n" + lines + sealed + "}"
}
