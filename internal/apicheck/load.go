package main

import (
	"bytes"
	"encoding/json"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
)

// flattenModule gives the record of the module in a folder.
func flattenModule(folder string) ([]byte, error) {
	listed, err := listPackages(folder)
	if err != nil {
		return nil, err
	}
	exportFiles := map[string]string{}
	own := map[string]bool{}
	var publicPaths []string
	for _, p := range listed {
		exportFiles[p.ImportPath] = p.Export
		own[p.ImportPath] = p.Module.Main
		if p.isPublic() {
			publicPaths = append(publicPaths, p.ImportPath)
		}
	}
	slices.Sort(publicPaths)

	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exportFiles[path])
	})
	public := make([]*types.Package, len(publicPaths))
	for i, path := range publicPaths {
		public[i], err = compiled.Import(path)
		if err != nil {
			return nil, err
		}
	}
	return flatten(public, own)
}

// listedPackage is what "go list" says of a package.
type listedPackage struct {
	ImportPath, Name string
	// Export is the file in which the compiler left the package's types.
	Export string
	Module struct{ Main bool }
}

func (p listedPackage) isPublic() bool {
	return p.Module.Main && p.Name != "main" && !slices.Contains(strings.Split(p.ImportPath, "/"), "internal")
}

// listPackages compiles a module, and lists its packages with all that they import.
func listPackages(folder string) ([]listedPackage, error) {
	text, err := output(folder, "go", "list", "-export", "-deps", "-json=ImportPath,Name,Export,Module", "./...")
	if err != nil {
		return nil, err
	}
	var listed []listedPackage
	for decoder := json.NewDecoder(bytes.NewReader(text)); decoder.More(); {
		var p listedPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		listed = append(listed, p)
	}
	return listed, nil
}
