package modelfile_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/milp/model"
	"example.com/milp/model/internal/modeltest"
	"example.com/milp/model/modelfile"
)

func TestEveryExtension(t *testing.T) {
	m := modeltest.Random(1, modeltest.Shape{})
	for _, name := range []string{"m.lp", "m.mps", "m.lp.gz", "M.MPS.GZ"} {
		path := write(t, name, m, modelfile.Options{})
		requireSame(t, name, m, must(modelfile.Read(path)))
		if zipped := must(os.ReadFile(path))[0] == 0x1f; zipped != strings.HasSuffix(strings.ToLower(name), ".gz") {
			t.Errorf("%s: gzip is %v", name, zipped)
		}
	}
	for name, options := range map[string]modelfile.Options{"m.gz": {}, "m.txt": {}, "m.mps": {LPSolve: true}} {
		if err := modelfile.Write(filepath.Join(t.TempDir(), name), m, options); !errors.Is(err, modelfile.ErrFormat) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAFaultyModelLeavesTheOldFile(t *testing.T) {
	m := modeltest.Random(1, modeltest.Shape{})
	path := write(t, "m.lp", m, modelfile.Options{})
	faulty := m.Clone()
	faulty.Minimize(model.Const(math.NaN()))
	if err := modelfile.Write(path, faulty, modelfile.Options{}); err == nil {
		t.Error("no error")
	}
	requireSame(t, "a failed write", m, must(modelfile.Read(path)))
}

func packed(text []byte) []byte {
	var buffer bytes.Buffer
	packer := must(gzip.NewWriterLevel(&buffer, gzip.BestSpeed))
	must(packer.Write(text))
	return must(&buffer, packer.Close()).Bytes()
}

func TestDamagedAndOversizedFiles(t *testing.T) {
	whole := packed(mpsText(modeltest.Random(1, modeltest.Shape{})).Bytes())
	blanks := packed(append(bytes.Repeat([]byte(" "), 1<<20), '\n'))
	for want, content := range map[string][]byte{
		"damaged or cut short: unexpected EOF": whole[:len(whole)/2],
		"invalid checksum":                     append(whole[:len(whole)-8:len(whole)-8], "checksum"...),
		"unpacks to over 200 times its size":   bytes.Repeat(blanks, 40),
		"longer than the limit of 64 MiB":      make([]byte, 65<<20),
	} {
		path := filepath.Join(t.TempDir(), "m.mps")
		must(path, os.WriteFile(path, content, 0o600))
		if _, err := modelfile.Read(path); err == nil || !strings.Contains(err.Error(), want) ||
			!strings.HasPrefix(err.Error(), path) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func Example() {
	folder, err := os.MkdirTemp("", "models")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "plan.mps.gz")

	m := model.New("plan")
	m.Add(m.Var("hours", model.NonNegative()).Le(40)).Named("week", 1)
	if err := modelfile.Write(path, m, modelfile.Options{}); err != nil {
		panic(err)
	}
	read, err := modelfile.Read(path)
	if err != nil {
		panic(err)
	}
	fmt.Println(read.Name(), read.RowName(0))
	// Output: plan week(1)
}
