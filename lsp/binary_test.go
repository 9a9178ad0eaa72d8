package lsp

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestRealBinary(t *testing.T) {
	binary := filepath.Join(t.TempDir(), "riglint.exe")
	if output, err := exec.Command("go", "build", "-ldflags=-s", "-o", binary, "riglint/cmd/riglint").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	session := func(talk func(*client), args ...string) (status int) {
		cmd := exec.CommandContext(t.Context(), binary, args...)
		var stderr bytes.Buffer
		cmd.Stderr = &stderr
		stdin, _ := cmd.StdinPipe()
		stdout, _ := cmd.StdoutPipe()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		c := newClient(t, stdout, stdin)
		c.initialize(object{"capabilities": object{}})
		talk(c)
		// Standard input stays open, so it is the notification that ends the process.
		c.notify("exit", nil)
		_ = cmd.Wait()
		wantEqual(t, stderr.String(), "")
		return cmd.ProcessState.ExitCode()
	}

	wantEqual(t, session(func(c *client) {
		e := editWith(c, triangle)
		wantCodes(t, c.settled(testURI))
		c.change(testURI, 2, object{"range": between(6, 0, 6, 0), "text": "distance B A\n"})
		found := c.settled(testURI)
		wantCodes(t, found, "redundant")
		wantEqual(t, []any{found.Version, found.Diagnostics[0].Range}, []any{2, between(6, 0, 6, 12)})
		wantContains(t, e.hover(position(6, 0)).Value, "distance B A", "Drawn 4")
		call[any](c, "shutdown", nil)
	}, "lsp", "--stdio"), 0)

	wantEqual(t, session(func(*client) {}, "lsp"), 1)
}
