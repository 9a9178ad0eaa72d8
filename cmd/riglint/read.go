package main

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"riglint/parser"
)

const (
	stdinPath = "-"
	// mostBytes stops an endless input.
	mostBytes = 512 * mebibyte
	mebibyte  = 1 << 20
)

// displayName is what messages call the file at path.
func displayName(path string) string {
	if path == stdinPath {
		return "<stdin>"
	}
	return path
}

// readFile reads a file, or standard input for "-".
func readFile(cmd *cobra.Command, path string) ([]byte, error) {
	data, err := readAtMost(cmd, path, mostBytes+1)
	if len(data) > mostBytes {
		return nil, fileError("read", displayName(path), fmt.Errorf("it is larger than %d MiB", mostBytes/mebibyte))
	}
	return data, err
}

// readModel reads of an oversized model just enough for the parser to report its limit.
func readModel(cmd *cobra.Command, path string) ([]byte, error) {
	return readAtMost(cmd, path, parser.MaxFileSize+1)
}

func readAtMost(cmd *cobra.Command, path string, most int64) ([]byte, error) {
	var data bytes.Buffer
	in := cmd.InOrStdin()
	if path != stdinPath {
		file, err := os.Open(path)
		if err != nil {
			return nil, fileError("read", path, err)
		}
		defer func() { _ = file.Close() }()
		if info, err := file.Stat(); err == nil {
			data.Grow(int(min(info.Size(), most)) + bytes.MinRead)
		}
		in = file
	}
	if _, err := data.ReadFrom(io.LimitReader(in, most)); err != nil {
		return nil, fileError("read", displayName(path), err)
	}
	return data.Bytes(), nil
}

// findModels expands folders to the .rig files below them, and lists each file
// once. Hidden folders are searched only when they are named.
func findModels(args []string) (paths []string, errs []error) {
	if len(args) == 0 {
		args = []string{"."}
	}
	seen := map[string]bool{}
	add := func(path string) {
		key := path
		if real, err := filepath.EvalSymlinks(path); err == nil && path != stdinPath {
			key, _ = filepath.Abs(real)
		}
		if !seen[key] {
			seen[key] = true
			paths = append(paths, path)
		}
	}
	for _, arg := range expandPatterns(args) {
		if info, err := os.Stat(arg); arg == stdinPath || err != nil || !info.IsDir() {
			add(arg)
			continue
		}
		// The separator makes the walk enter a folder that is named by a link.
		root := arg + string(filepath.Separator)
		_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				errs = append(errs, fileError("read", path, err))
			case path != root && entry.IsDir() && strings.HasPrefix(entry.Name(), "."):
				return filepath.SkipDir
			case isModel(path, entry):
				add(path)
			}
			return nil
		})
	}
	return paths, errs
}

// expandPatterns does for a name such as *.rig what the shells of Windows do not.
func expandPatterns(args []string) (expanded []string) {
	for _, arg := range args {
		var matches []string
		if _, err := os.Lstat(arg); err != nil {
			matches, _ = filepath.Glob(arg)
		}
		if len(matches) == 0 {
			matches = []string{arg}
		}
		expanded = append(expanded, matches...)
	}
	return expanded
}

// isModel passes over pipes and the lock and resource files that editors and
// macOS leave beside a model.
func isModel(path string, entry fs.DirEntry) bool {
	name := entry.Name()
	if !strings.EqualFold(filepath.Ext(name), ".rig") || strings.HasPrefix(name, ".#") || strings.HasPrefix(name, "._") {
		return false
	}
	info, err := os.Stat(path)
	return err != nil || info.Mode().IsRegular()
}

// completeModels makes the shell offer .rig files.
func completeModels(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return []cobra.Completion{"rig"}, cobra.ShellCompDirectiveFilterFileExt
}
