// Package page wraps a scene and its viewer in one HTML file that needs nothing else.
package page

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"riglint/internal/picture/scene"
)

//go:embed viewer/*.js viewer/page.css viewer/page.html
var viewer embed.FS

// modules are the viewer's scripts, each after those that it imports.
var modules = []string{"camera", "motion", "paint", "labels", "pick", "gestures", "panel", "stage", "main"}

// moduleSyntax is all that tells the modules from one script. Joining them here
// keeps a bundler out of the build.
var moduleSyntax = regexp.MustCompile(`(?m)^import .*\n|^export `)

func read(name string) string {
	data, err := viewer.ReadFile("viewer/" + name)
	if err != nil {
		panic(err) // it is embedded
	}
	// A browser hashes the text with its line ends normalised.
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// shell is the page without its title and scene. Its policy admits this one
// script and this one style sheet by their hashes, and no request of any kind.
var shell = sync.OnceValue(func() string {
	var script strings.Builder
	for _, name := range modules {
		script.WriteString(moduleSyntax.ReplaceAllString(read(name+".js"), ""))
	}
	style := paletteRules() + read("page.css")
	policy := fmt.Sprintf("default-src 'none'; script-src %s; style-src %s; base-uri 'none'; form-action 'none'", hash(script.String()), hash(style))
	return strings.NewReplacer("{{policy}}", policy, "{{style}}", style, "{{script}}", script.String()).Replace(read("page.html"))
})

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// paletteRules follow the system's scheme, unless VS Code has marked the body with its theme.
func paletteRules() string {
	var schemes [2]string
	for i, name := range []string{"light", "dark"} {
		schemes[i] = "color-scheme: " + name + ";"
		for _, colour := range slices.Sorted(maps.Keys(scene.Palette)) {
			schemes[i] += fmt.Sprintf(" --%s: %s;", colour, scene.Palette[colour][i])
		}
	}
	return fmt.Sprintf(`body { %[1]s }
@media (prefers-color-scheme: dark) { body { %[2]s } }
body.vscode-dark, body.vscode-high-contrast { %[2]s }
body.vscode-light, body.vscode-high-contrast-light { %[1]s }
`, schemes[0], schemes[1])
}

// Render returns the page for a scene.
func Render(s *scene.Scene) ([]byte, error) {
	// Marshal escapes < and &, so no text in the scene can end its element.
	data, err := json.Marshal(s)
	if err != nil {
		return nil, err
	}
	return []byte(strings.NewReplacer("{{title}}", html.EscapeString(s.Title), "{{scene}}", string(data)).Replace(shell())), nil
}
