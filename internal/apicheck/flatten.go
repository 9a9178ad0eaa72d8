package main

import (
	"errors"
	"fmt"
	"go/constant"
	"go/format"
	"go/types"
	"maps"
	"slices"
	"strings"
)

const recordHeader = `// All that can be reached from the public packages, as one package. Written by internal/apicheck; do not edit.
// Pkg_Name is the exported name pkg.Name. A type in lower case is known by how it is reached, not by its name.

package api
`

// flattener writes a record.
type flattener struct {
	// own holds the paths of the module's packages, whose types are copied. Others are imported.
	own map[string]bool
	// typeNames and importNames are the names in the record, by a type's full name and by a path.
	typeNames, importNames map[string]string
	taken                  map[string]bool
	// reached lists the module's types in the order of their first mention.
	reached []*types.Named
	body    strings.Builder
	err     error
}

// flatten writes, as the source of one package, every exported name of the public
// packages and every type of the module that can be reached from those.
//
// Each such type gets an unexported name, and a public name for it becomes an alias.
// apidiff matches unexported types by where they occur, and then compares their
// fields and methods. So a type may move or be renamed, but may lose nothing.
func flatten(public []*types.Package, own map[string]bool) ([]byte, error) {
	f := &flattener{own: own, typeNames: map[string]string{}, importNames: map[string]string{}, taken: map[string]bool{}}
	for _, pkg := range public {
		f.printf("\n// Package %s\n\n", pkg.Path())
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				f.declare(object)
			}
		}
	}
	// Defining one type may reach more.
	for i := 0; i < len(f.reached); i++ {
		f.define(f.reached[i])
	}
	if f.err != nil {
		return nil, f.err
	}
	source := recordHeader
	for _, path := range slices.Sorted(maps.Keys(f.importNames)) {
		source += fmt.Sprintf("import %s %q\n", f.importNames[path], path)
	}
	return format.Source([]byte(source + f.body.String()))
}

func (f *flattener) printf(format string, args ...any) { fmt.Fprintf(&f.body, format, args...) }

// refuse fails the record, so that no part of an API goes unchecked in silence.
func (f *flattener) refuse(what any) string {
	f.err = errors.Join(f.err, fmt.Errorf("apicheck cannot record %v", what))
	return ""
}

// declare writes one exported name of a public package.
func (f *flattener) declare(object types.Object) {
	_, folder, _ := strings.Cut(object.Pkg().Path(), "/")
	name := strings.ReplaceAll(folder, "/", "_") + "_" + object.Name()
	name = strings.ToUpper(name[:1]) + name[1:]
	switch object := object.(type) {
	case *types.Const:
		f.printf("const %s %s\n", name, f.constant(object))
	case *types.Var:
		f.printf("var %s %s\n", name, f.spell(object.Type()))
	case *types.Func:
		f.printf("func %s%s { panic(0) }\n", name, f.signature(object.Signature()))
	case *types.TypeName:
		f.printf("type %s = %s\n", name, f.spell(object.Type()))
	}
}

// constant gives the type and the exact value, in a form that keeps an untyped constant's kind.
func (f *flattener) constant(c *types.Const) string {
	value := c.Val().ExactString()
	if c.Val().Kind() == constant.Float {
		// The exact form may be a quotient of integers, which Go would round down.
		value = "1.0 * " + value
	}
	basic, isBasic := c.Type().(*types.Basic)
	switch {
	case !isBasic || basic.Info()&types.IsUntyped == 0:
		return f.spell(c.Type()) + " = " + value
	case basic.Kind() == types.UntypedRune:
		return `= '\x00' + ` + value
	}
	return "= " + value
}

// define writes a type of the module with its exported fields and methods.
func (f *flattener) define(t *types.Named) {
	name := f.spell(t)
	if fields, ok := t.Underlying().(*types.Struct); ok {
		f.defineStruct(name, t, fields)
	} else {
		f.printf("\ntype %s %s\n", name, f.spell(t.Underlying()))
	}
	// An interface has its methods in its definition, and a pointer to it has none.
	onValue := types.NewMethodSet(t)
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		method := selection.Obj().(*types.Func)
		if !method.Exported() {
			continue
		}
		receiver := name
		if onValue.Lookup(nil, method.Name()) == nil {
			receiver = "*" + name
		}
		f.printf("func (%s) %s%s { panic(0) }\n", receiver, method.Name(), f.signature(method.Signature()))
	}
}

// defineStruct keeps promoted fields in an embedded struct, apart from the
// type's own, since only the latter can be set in a composite literal.
func (f *flattener) defineStruct(name string, t *types.Named, fields *types.Struct) {
	promoted := promotedFields(t, fields)
	if len(promoted) == 0 {
		f.printf("\ntype %s struct {\n%s}\n", name, f.ownFields(fields))
		return
	}
	f.printf("\ntype %s struct {\n%s*%s_promoted\n}\n", name, f.ownFields(fields), name)
	f.printf("\ntype %s_promoted struct {\n", name)
	for _, field := range promoted {
		f.printf("%s %s\n", field.Name(), f.spell(field.Type()))
	}
	f.printf("}\n")
}

// promotedFields lists the exported fields that a selector reaches through embedded ones.
func promotedFields(t types.Type, fields *types.Struct) []*types.Var {
	var promoted []*types.Var
	// A struct may embed a pointer to itself, so each is queued once.
	queue := []*types.Struct{fields}
	for i := 0; i < len(queue); i++ {
		for field := range queue[i].Fields() {
			if i > 0 && field.Exported() {
				// The lookup applies Go's rules for shadowed and ambiguous names.
				if found, _, _ := types.LookupFieldOrMethod(t, true, nil, field.Name()); found == field {
					promoted = append(promoted, field)
				}
			}
			if inner := embeddedStruct(field); inner != nil && !slices.Contains(queue, inner) {
				queue = append(queue, inner)
			}
		}
	}
	return promoted
}

// embeddedStruct is nil unless a field embeds a struct or a pointer to one.
func embeddedStruct(field *types.Var) *types.Struct {
	if !field.Embedded() {
		return nil
	}
	t := field.Type().Underlying()
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	inner, _ := t.(*types.Struct)
	return inner
}
