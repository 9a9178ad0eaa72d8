//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestWriteKeepsLinksAndPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("store/deep", 0o777))
	must(t, os.WriteFile("store/model.rig", []byte("old"), 0o600))
	must(t, os.Chmod("store/model.rig", 0o766)) // more than the usual umask allows
	must(t, os.Symlink("store/deep", "shortcut"))
	must(t, os.Symlink("../model.rig", "store/deep/link.rig"))
	reader, err := os.Open("store/model.rig")
	must(t, err)
	defer func() { _ = reader.Close() }()

	must(t, writeFile("shortcut/link.rig", []byte("newer")))

	text, _ := os.ReadFile("store/model.rig")
	info, _ := os.Stat("store/model.rig")
	target, _ := os.Readlink("store/deep/link.rig")
	if string(text) != "newer" || info.Mode().Perm() != 0o766 || target != "../model.rig" {
		t.Errorf("the file has %q and mode %v, and the link leads to %q", text, info.Mode(), target)
	}
	if opened, _ := reader.Stat(); opened.Size() != int64(len("old")) {
		t.Error("the file was changed under a reader, not replaced")
	}
	if left, _ := filepath.Glob("store/.*"); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestWriteCreatesTheTargetOfALink(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Symlink("picture.svg", "latest.svg"))
	must(t, writeFile("latest.svg", []byte("new")))
	if text, _ := os.ReadFile("picture.svg"); string(text) != "new" {
		t.Errorf("the target has %q", text)
	}
}

func TestRewriteKeepsALaterSave(t *testing.T) {
	path := filepath.Join(t.TempDir(), "model.rig")
	must(t, os.WriteFile(path, []byte("saved since"), 0o666))
	err := rewriteFile(path, []byte("as read"), []byte("fixed"))
	if text, _ := os.ReadFile(path); err == nil || string(text) != "saved since" {
		t.Errorf("the file has %q, and the error is %v", text, err)
	}
}

func TestInterruptDoesNotWaitForTheWork(t *testing.T) {
	cmd := exec.Command("riglint", "check", "-")
	input, err := cmd.StdinPipe()
	must(t, err)
	must(t, cmd.Start())
	// More than a pipe holds: the write ends only once the command is reading, and it then waits for ever.
	_, err = input.Write([]byte(strings.Repeat("#\n", 1<<19)))
	must(t, err)
	must(t, cmd.Process.Signal(syscall.SIGTERM))
	_ = cmd.Wait()
	if status := cmd.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGTERM {
		t.Errorf("it ended with %v", cmd.ProcessState)
	}
}
