package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func encode(t *testing.T, e encoding.Encoding, text string) []byte {
	t.Helper()
	data, err := e.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestUnicodeNeedsNoNote(t *testing.T) {
	const clean = "job,time\nسفارش ۱,5\n"
	for name, data := range map[string][]byte{
		"mark":              []byte("\ufeff" + clean),
		"CRLF and Ctrl-Z":   []byte(strings.ReplaceAll(clean, "\n", "\r\n") + "\x1a"),
		"CR":                []byte(strings.ReplaceAll(clean, "\n", "\r")),
		"UTF-16":            encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		"UTF-16BE, no mark": encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"UTF-32":            encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
	} {
		if text, note, err := Decode(data, ""); text != clean || note != "" || err != nil {
			t.Errorf("%s: got %q, %q, %v", name, text, note, err)
		}
	}
}

func TestCodePagesAreGuessedAloud(t *testing.T) {
	for _, c := range []struct{ page, names string }{
		{"windows-1252", "Fräse;Gehäuse"},
		{"windows-1252", "Perçage;Ébavurage"},
		{"windows-1252", "Preis [€/MWh]"},
		{"windows-1250", "Część;Wałek"},
		{"windows-1254", "Dişli;Yağlama"},
		{"windows-1256", "سفارش;دستگاه برش"},
		{"windows-1256", "قطعه"},
		{"windows-1251", "Станок;Деталь"},
		{"windows-1253", "Μηχανή;Παραγγελία"},
		{"macintosh", "Fräse;Gehäuse;Düse"},
		{"cp850", "Fräse;Gehäuse;Düse"},
		{"shift_jis", "旋盤;ギア加工"},
		{"gbk", "车床;齿轮订单"},
		{"euc-kr", "선반;기어 주문"},
	} {
		page, _ := lookUp(c.page)
		clean := "job;machine\n" + c.names + "\n"
		text, note, err := Decode(encode(t, page, clean), "")
		if text != clean || !strings.Contains(note, "--encoding") || err != nil {
			t.Errorf("%s: got %q, %q, %v; want %q", c.page, text, note, err, clean)
		}
	}
}

func TestNamedEncodingSettlesIt(t *testing.T) {
	if text, note, err := Decode([]byte("\xe4"), "windows-1251"); text != "д" || note != "" || err != nil {
		t.Errorf("got %q, %q, %v", text, note, err)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ data, encoding, want string }{
		{"Fräse Säge Düse\nx\xff", "", "line 2"},
		{"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "", "binary"},
		{"a", "klingon", "unknown --encoding"},
	} {
		if _, _, err := Decode([]byte(c.data), c.encoding); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.data, err, c.want)
		}
	}
}

func TestRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	if _, err := Read(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: %v", err)
	}
	for size, fits := range map[int]bool{1000: true, 17 << 20: false} {
		var packed bytes.Buffer
		writer, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
		_, err := writer.Write(make([]byte, size))
		if err := errors.Join(err, writer.Close(), os.WriteFile(path, packed.Bytes(), 0o600)); err != nil {
			t.Fatal(err)
		}
		if data, err := Read(path); fits && len(data) != size ||
			!fits && (err == nil || !strings.Contains(err.Error(), "limit")) {
			t.Errorf("%d zeros: got %d bytes, %v", size, len(data), err)
		}
	}
	if err := os.Truncate(path, MaxBytes+1); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(path); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a huge file: %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a,b\r\n", "\xff\xfea\x00", "Fr\xe4se", "\xd3\xdd\xc7\xd1\xd4", "\xef\xbb\xbf\xff",
		"00000\xfe0\x00"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, _, err := Decode(data, ""); err == nil && (!utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00")) {
			t.Errorf("decoded to %q", text)
		}
	})
}
