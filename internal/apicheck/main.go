// Apicheck holds the exported Go API against that of each release. Run it from the repository's root.
//
//	go run ./internal/apicheck                         compare with every record in .ci/api
//	go run ./internal/apicheck -record NAME [SOURCE]   add the record of a release
//
// The judge is golang.org/x/exp/cmd/apidiff, but it cannot be shown the packages
// as they are. It knows a type of another package by name only, so it would
// object when an aliased type is renamed, and miss the loss of that type's fields.
// It is therefore shown the API flattened into one package: see flatten.
package main

import (
	"bytes"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const recordFolder = ".ci/api"

func main() {
	log.SetFlags(0)
	name := flag.String("record", "", "write the record of the release with this `name`, from the source in the current or the given folder")
	flag.Parse()
	var err error
	if *name != "" {
		err = addRecord(*name, cmp.Or(flag.Arg(0), "."))
	} else {
		err = checkRecords()
	}
	if err != nil {
		log.Fatal(err)
	}
}

// addRecord refuses to replace a record, since that would be a way to pass the check.
func addRecord(name, source string) error {
	record, err := flattenModule(source)
	if err != nil {
		return err
	}
	file, err := os.OpenFile(filepath.Join(recordFolder, name+".txt"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(record)
	return errors.Join(err, file.Close())
}

func checkRecords() error {
	paths, _ := filepath.Glob(filepath.Join(recordFolder, "*.txt"))
	if len(paths) == 0 {
		return fmt.Errorf("there is no record in %s; run this from the repository's root", recordFolder)
	}
	apidiff, err := findApidiff(".")
	if err != nil {
		return err
	}
	current, err := flattenModule(".")
	if err != nil {
		return err
	}
	var broken []error
	for _, path := range paths {
		released, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		changes, err := incompatibleChanges(apidiff, ".", released, current)
		if err != nil {
			return err
		}
		if changes != "" {
			broken = append(broken, fmt.Errorf("the API breaks that of %s:\n%s", path, changes))
		}
	}
	return errors.Join(broken...)
}

// findApidiff builds the version that the repository pins, and returns the path of the program.
func findApidiff(repository string) (string, error) {
	path, err := output(repository, "go", "tool", "-modfile=.ci/tools/go.mod", "-n", "apidiff")
	return strings.TrimSpace(string(path)), err
}

// incompatibleChanges lists, one to a line, what could break a user of the released record.
// The records are compiled in a scratch module with the dependencies of the given one.
func incompatibleChanges(apidiff, module string, released, current []byte) (string, error) {
	scratch, err := os.MkdirTemp("", "riglint-api")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	files := map[string][]byte{"released/api.go": released, "current/api.go": current}
	for _, name := range []string{"go.mod", "go.sum"} {
		files[name], err = os.ReadFile(filepath.Join(module, name))
		if err != nil {
			return "", err
		}
	}
	if err := writeFiles(scratch, files); err != nil {
		return "", err
	}
	// The status of apidiff is 0 whatever it finds.
	changes, err := output(scratch, apidiff, "-incompatible", "./released", "./current")
	return strings.TrimSpace(string(changes)), err
}

func writeFiles(folder string, files map[string][]byte) error {
	for name, data := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

func output(folder, program string, args ...string) ([]byte, error) {
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Dir = folder
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
	}
	return stdout, nil
}
