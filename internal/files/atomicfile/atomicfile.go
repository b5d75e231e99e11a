// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write gives write a buffered temporary file beside path, and renames it to
// path once all is on disk. On failure an earlier file at path is untouched.
func Write(path string, write func(io.Writer) error) error {
	return explain(path, replace(resolve(path), write))
}

// CheckWritable reports now why Write would fail later, as far as can be known.
func CheckWritable(path string) error {
	target := resolve(path)
	if info, err := os.Stat(target); err == nil && info.IsDir() {
		return explain(path, errors.New("it is a folder"))
	} else if err == nil && !info.Mode().IsRegular() {
		return nil
	}
	probe, err := createBeside(target)
	if err != nil {
		return explain(path, err)
	}
	return explain(path, errors.Join(probe.Close(), os.Remove(probe.Name())))
}

// resolve follows links, so that a link stays one.
func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

func replace(path string, write func(io.Writer) error) error {
	earlier, statErr := os.Stat(path)
	if statErr == nil && !earlier.Mode().IsRegular() {
		return stream(path, write)
	}
	file, err := createBeside(path)
	if err != nil {
		return err
	}
	defer func() { _, _ = file.Close(), os.Remove(file.Name()) }()
	if statErr == nil {
		// Some file systems have no modes; the content matters more.
		_ = file.Chmod(earlier.Mode().Perm())
	}
	if err := buffered(file, write); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

// stream writes to a pipe or a device, which a rename would destroy.
func stream(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(file, write), file.Close())
}

func buffered(file *os.File, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// createBeside differs from os.CreateTemp in leaving the mode to the umask.
func createBeside(path string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(path), ".milp-"+rand.Text()+".tmp")
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the folder %s does not exist", filepath.Dir(path))
	}
	return file, err
}

// explain names the user's path in place of the temporary one.
func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
