package main

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// writeFile replaces or creates a file in one step, so that no reader and no
// crash finds it half written. It writes through symbolic links and keeps the
// permissions and, where it may, the owner.
func writeFile(path string, data []byte) error {
	if err := replaceFile(path, data); err != nil {
		return fileError("write", path, err)
	}
	return nil
}

// rewriteFile is writeFile for a file that was read as before. It leaves alone
// one that needs no change, and one that has been saved again since.
func rewriteFile(path string, before, after []byte) error {
	if bytes.Equal(before, after) {
		return nil
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fileError("write", path, errors.New("it is not a regular file"))
	}
	now, err := os.ReadFile(path)
	if err == nil && !bytes.Equal(now, before) {
		err = errors.New("it changed while riglint was working")
	}
	if err != nil {
		return fileError("write", path, err)
	}
	return writeFile(path, after)
}

func replaceFile(path string, data []byte) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case !old.Mode().IsRegular():
		return os.WriteFile(path, data, 0o666) // a device or a pipe cannot be replaced
	default:
		// A rename would pass over the file's own write protection.
		probe, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		_ = probe.Close()
	}
	target, err := followLinks(path)
	if err != nil {
		return err
	}

	uninterrupted.RLock()
	defer uninterrupted.RUnlock()
	temporary := filepath.Join(filepath.Dir(target), ".riglint-"+rand.Text())
	err = createLike(temporary, old, data)
	if err == nil {
		err = os.Rename(temporary, target)
	}
	if err != nil {
		_ = os.Remove(temporary)
	}
	return err
}

// createLike writes a new file with the owner and permissions of old, which may be nil.
func createLike(path string, old fs.FileInfo, data []byte) error {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err == nil && old != nil {
		keepOwner(file, old)
		err = file.Chmod(old.Mode())
	}
	if err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

// followLinks is filepath.EvalSymlinks for a path whose last target need not exist.
func followLinks(path string) (string, error) {
	const mostLinks = 255
	for range mostLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return "", err
		}
		target, err := os.Readlink(filepath.Join(folder, name))
		if err != nil {
			return filepath.Join(folder, name), nil
		}
		// The path is not cleaned, since ".." after a link leads from where the link points.
		path = target
		if !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target
		}
	}
	return "", errors.New("too many symbolic links")
}

// fileError names the file as the user did, and gives the bare cause.
func fileError(verb, path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, path, err)
}
