package main

import (
	"strings"
	"testing"
)

// specimen is a module whose public package only aliases and returns internal types.
var specimen = map[string]string{
	"go.mod": "module specimen\n\ngo 1.26\n",
	"go.sum": "",
	"public/public.go": `package public

import "specimen/internal/model"

type Constraint = model.Constraint

const Angle, Tolerance = model.Angle, 1.5e-7

type Finding struct{ Line int }

func Analyze(...Constraint) *model.Facts { return nil }
`,
	"internal/model/model.go": `package model

import "container/list"

type Kind uint8

const (
	Distance Kind = iota
	Angle
)

type Constraint struct {
	Kind  Kind
	Value float64
	line  int
}

func (Constraint) Operands() *list.List { return nil }

type Flaw struct{ Size float64 }

func (*Flaw) Describe(long bool) string { return "" }

type counts struct{ Ranks []int }

type Facts struct {
	*counts
	Flaws []Flaw
}
`,
}

// flattenSpecimen replaces some texts, given in pairs, in the specimen's files and their names.
func flattenSpecimen(t *testing.T, replacements ...string) (folder string, record []byte) {
	t.Helper()
	folder = t.TempDir()
	edit := strings.NewReplacer(replacements...)
	files := map[string][]byte{}
	for name, text := range specimen {
		files[edit.Replace(name)] = []byte(edit.Replace(text))
	}
	if err := writeFiles(folder, files); err != nil {
		t.Fatal(err)
	}
	record, err := flattenModule(folder)
	if err != nil {
		t.Fatal(err)
	}
	return folder, record
}

func TestChanges(t *testing.T) {
	apidiff, err := findApidiff("../..")
	if err != nil {
		t.Fatal(err)
	}
	_, released := flattenSpecimen(t)
	for _, test := range []struct {
		name         string
		replacements []string
		// want is a part of the complaint, or empty for a compatible change.
		want string
	}{
		{"types move and are renamed", []string{
			"type Constraint = model.Constraint", "type Constraint = shape.Stated", "model", "shape", "Flaw ", "Fault ", "Flaw)", "Fault)", "[]Flaw", "[]Fault",
			"type Constraint struct", "type Stated struct", "func (Constraint)", "func (Stated)",
			"type Finding struct{ Line int }", "type Finding = shape.Found", "type Kind uint8", "type Kind uint8\ntype Found struct{ Line int }",
		}, ""},
		{"fields are added", []string{"line  int", "Sense int\nhidden bool"}, ""},
		{"an aliased type loses a field", []string{"Value float64", ""}, "Value: removed"},
		{"a type without a public name loses a field", []string{"Size float64", ""}, "Size: removed"},
		{"a promoted field is lost", []string{"Ranks []int", "Other []int"}, "Ranks: removed"},
		{"a field becomes promoted", []string{"Flaws []Flaw", "", "Ranks []int", "Ranks []int; Flaws []Flaw"}, "Flaws: removed"},
		{"a constant changes its value", []string{"\tAngle\n", "\tEqual\n\tAngle\n"}, "Public_Angle: value changed from 1 to 2"},
		{"a fraction changes its value", []string{"1.5e-7", "1.6e-7"}, "Public_Tolerance: value changed"},
		{"a method changes its signature", []string{"long bool", "width int"}, "Describe: changed from func(bool) string to func(int) string"},
		{"a method needs a pointer", []string{"func (Constraint)", "func (*Constraint)"}, "Operands: removed"},
		{"a hidden field forbids ==", []string{"line  int", "lines []int"}, "old is comparable, new is not"},
	} {
		t.Run(test.name, func(t *testing.T) {
			folder, current := flattenSpecimen(t, test.replacements...)
			got, err := incompatibleChanges(apidiff, folder, released, current)
			if err != nil {
				t.Fatal(err)
			}
			if !strings.Contains(got, test.want) || test.want == "" && got != "" {
				t.Errorf("got %q, want %q, for\n%s", got, test.want, current)
			}
		})
	}
}
