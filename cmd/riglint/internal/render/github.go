package render

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"riglint/diagnostics"
)

var (
	githubLevels = map[diagnostics.Severity]string{
		diagnostics.Error: "error", diagnostics.Warning: "warning", diagnostics.Hint: "notice",
	}
	githubData     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// writeGitHub writes the workflow commands that GitHub Actions turns into annotations.
func writeGitHub(w io.Writer, run Run) error {
	var out strings.Builder
	for _, file := range run.Files {
		name := githubProperty.Replace(filepath.ToSlash(filepath.Clean(file.Name)))
		for _, finding := range file.Findings {
			at := file.region(finding.Span)
			fmt.Fprintf(&out, "::%s file=%s,line=%d,endLine=%d,col=%d,endColumn=%d,title=riglint (%s)::%s\n",
				githubLevels[finding.Severity], name, at.Start.Line, at.End.Line, at.Start.Column, at.End.Column,
				finding.Code, githubData.Replace(finding.fullText()))
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}
