package render

import (
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"riglint/diagnostics"
)

const sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

// object keeps SARIF's deep nesting readable. JSON sorts its keys.
type object = map[string]any

var (
	sarifLevels = map[diagnostics.Severity]string{
		diagnostics.Error: "error", diagnostics.Warning: "warning", diagnostics.Hint: "note",
	}
	// In a SARIF message, single braces are placeholders and "[a](b)" is a link.
	sarifEscapes = strings.NewReplacer("{", "{{", "}", "}}", "](", "] (")
)

func writeSARIF(w io.Writer, run Run) error {
	rules := diagnostics.Rules()
	results := []object{}
	for _, file := range run.Files {
		for _, finding := range file.Findings {
			result := file.sarifResult(finding)
			result["ruleIndex"] = slices.IndexFunc(rules, func(r diagnostics.Rule) bool { return r.Code == finding.Code })
			results = append(results, result)
		}
	}
	invocation := object{
		"executionSuccessful": len(run.Failures) == 0,
		"toolExecutionNotifications": convert(run.Failures, func(err error) object {
			return object{"level": "error", "message": sarifMessage(err.Error())}
		}),
	}
	return encodeJSON(w, object{
		"$schema": sarifSchema,
		"version": "2.1.0",
		"runs": []object{{
			"tool":             object{"driver": object{"name": "riglint", "version": run.Version, "rules": convert(rules, sarifRule)}},
			"invocations":      []object{invocation},
			"columnKind":       "unicodeCodePoints",
			"newlineSequences": []string{"\r\n", "\n", "\r"},
			"results":          results,
		}},
	})
}

func sarifRule(rule diagnostics.Rule) object {
	return object{
		"id":                   rule.Code,
		"shortDescription":     sarifMessage(rule.Summary),
		"help":                 sarifMessage(rule.Summary + " Run 'riglint explain " + rule.Code + "' for more."),
		"defaultConfiguration": object{"level": sarifLevels[rule.Severity]},
	}
}

func (f File) sarifResult(finding Finding) object {
	related := make([]object, len(finding.Related))
	for i, r := range finding.Related {
		// The id keeps apart two members of a circuit that one line made.
		related[i] = object{"id": i + 1, "message": sarifMessage(r.Message), "physicalLocation": f.sarifLocation(f.region(r.Span))}
	}
	return object{
		"ruleId":           finding.Code,
		"level":            sarifLevels[finding.Severity],
		"message":          sarifMessage(finding.fullText()),
		"locations":        []object{{"physicalLocation": f.sarifLocation(f.region(finding.Span))}},
		"relatedLocations": related,
		"fixes":            convert(finding.Fixes, f.sarifFix),
	}
}

func (f File) sarifFix(fix diagnostics.Fix) object {
	replacements := convert(fix.Edits, func(edit diagnostics.Edit) object {
		return object{"deletedRegion": sarifRegion(f.editRegion(edit)), "insertedContent": object{"text": edit.Text}}
	})
	return object{
		"description":     sarifMessage(fix.Title),
		"artifactChanges": []object{{"artifactLocation": f.sarifArtifact(), "replacements": replacements}},
		"properties":      object{"safe": fix.Safe},
	}
}

func (f File) sarifLocation(at region) object {
	return object{"artifactLocation": f.sarifArtifact(), "region": sarifRegion(at)}
}

func (f File) sarifArtifact() object {
	location := url.URL{Path: filepath.ToSlash(filepath.Clean(f.Name))}
	if filepath.IsAbs(f.Name) {
		location.Scheme = "file"
		location.Path = "/" + strings.TrimPrefix(location.Path, "/") // a Windows path starts with its drive
	}
	return object{"uri": location.String()}
}

func sarifRegion(at region) object {
	return object{"startLine": at.Start.Line, "startColumn": at.Start.Column, "endLine": at.End.Line, "endColumn": at.End.Column}
}

func sarifMessage(text string) object { return object{"text": sarifEscapes.Replace(text)} }
