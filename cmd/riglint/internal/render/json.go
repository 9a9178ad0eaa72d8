package render

import (
	"io"

	"riglint/diagnostics"
)

type jsonFinding struct {
	File     string               `json:"file"`
	Code     string               `json:"code"`
	Severity diagnostics.Severity `json:"severity"`
	Message  string               `json:"message"`
	region
	Notes   []string      `json:"notes"`
	Related []jsonRelated `json:"related"`
	Fixes   []jsonFix     `json:"fixes"`
}

type jsonRelated struct {
	Message string `json:"message"`
	region
}

type jsonFix struct {
	Title string     `json:"title"`
	Safe  bool       `json:"safe"`
	Edits []jsonEdit `json:"edits"`
}

type jsonEdit struct {
	region
	Text string `json:"text"`
}

func writeJSON(w io.Writer, run Run) error {
	all := []jsonFinding{}
	for _, file := range run.Files {
		all = append(all, convert(file.Findings, file.jsonFinding)...)
	}
	return encodeJSON(w, all)
}

func (f File) jsonFinding(finding Finding) jsonFinding {
	return jsonFinding{
		File:     f.Name,
		Code:     finding.Code,
		Severity: finding.Severity,
		Message:  finding.Message,
		region:   f.region(finding.Span),
		Notes:    append([]string{}, finding.Notes...),
		Related: convert(finding.Related, func(r diagnostics.Related) jsonRelated {
			return jsonRelated{r.Message, f.region(r.Span)}
		}),
		Fixes: convert(finding.Fixes, func(fix diagnostics.Fix) jsonFix {
			return jsonFix{fix.Title, fix.Safe, convert(fix.Edits, func(e diagnostics.Edit) jsonEdit {
				return jsonEdit{f.editRegion(e), e.Text}
			})}
		}),
	}
}

// convert never returns nil, which JSON would show as null.
func convert[From, To any](from []From, one func(From) To) []To {
	to := make([]To, len(from))
	for i, item := range from {
		to[i] = one(item)
	}
	return to
}
