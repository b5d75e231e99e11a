//go:build !windows

package native

import (
	"debug/elf"
	"errors"
	"os"
	"strings"

	"github.com/ebitengine/purego"
)

func open(path string) (uintptr, error) {
	if cutShort(path) {
		return 0, errors.New("the file is cut short")
	}
	handle, err := purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
	if err != nil {
		return 0, errors.New(strings.TrimPrefix(err.Error(), path+": "))
	}
	return handle, nil
}

func lookup(handle uintptr, name string) (uintptr, error) {
	return purego.Dlsym(handle, name)
}

// cutShort recognises a half-copied ELF library, on which the system's loader
// would end the process with a bus error.
func cutShort(path string) bool {
	content, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = content.Close() }()
	magic := make([]byte, len(elf.ELFMAG))
	if _, err := content.ReadAt(magic, 0); err != nil || string(magic) != elf.ELFMAG {
		return false
	}
	// The section headers come last in the file.
	_, err = elf.NewFile(content)
	return err != nil
}
