package portable

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.com/milp/model/internal/nameset"
)

// maxNameLength is just within what cbc reads in an LP file.
const maxNameLength = 99

// Spelling says which names a format can hold, besides those of letters, digits and underscores.
type Spelling struct {
	// Punctuation lists the other characters allowed.
	Punctuation string
	// Replace maps characters that are not allowed to similar ones. The rest become underscores.
	Replace map[byte]byte
	// Reserved reports whether a name, given in lower case, needs the Prefix.
	Reserved func(lower []byte) bool
	Prefix   byte
}

// speller applies a Spelling.
type speller struct {
	Spelling
	written     [utf8.RuneSelf]byte
	safe, lower []byte
}

func newSpeller(spelling Spelling) *speller {
	s := &speller{Spelling: spelling}
	for c := range byte(utf8.RuneSelf) {
		letter := c|0x20 >= 'a' && c|0x20 <= 'z'
		switch {
		case letter || c >= '0' && c <= '9' || strings.IndexByte(spelling.Punctuation, c) >= 0:
			s.written[c] = c
		case spelling.Replace[c] != 0:
			s.written[c] = spelling.Replace[c]
		default:
			s.written[c] = '_'
		}
	}
	return s
}

// spell returns the safe form of a name that is not empty, valid until the next call.
func (s *speller) spell(name []byte) []byte {
	safe := append(s.safe[:0], s.Prefix)
	for len(name) > 0 && len(safe) <= maxNameLength {
		if c := name[0]; c < utf8.RuneSelf {
			safe, name = append(safe, s.written[c]), name[1:]
			continue
		}
		r, size := utf8.DecodeRune(name)
		safe, name = fmt.Appendf(safe, "u%04x", r), name[size:]
	}
	s.safe, s.lower = safe, append(s.lower[:0], safe[1:]...)
	for i, c := range s.lower {
		if c >= 'A' && c <= 'Z' {
			s.lower[i] = c | 0x20
		}
	}
	if !s.Reserved(s.lower) {
		safe = safe[1:]
	}
	return safe[:min(len(safe), maxNameLength)]
}

// Names is a list of safe and distinct names.
type Names struct {
	set     nameset.Set
	numbers []int32
}

// At returns a name, which the caller must not change.
func (n *Names) At(index int) []byte { return n.set.At(int(n.numbers[index])) }

// distinct spells count names. One that is safe as it stands goes to the first item that
// has it; the others, where they would collide, end in "~" and their index.
func (s *speller) distinct(count int, appendName func(dst []byte, index int) []byte) *Names {
	const pending = -1
	names := &Names{numbers: make([]int32, count)}
	names.set.Reserve(count)
	var name []byte
	for index := range count {
		name = appendName(name[:0], index)
		names.numbers[index] = pending
		if string(s.spell(name)) == string(name) {
			if number, added := names.set.Add(name); added {
				names.numbers[index] = int32(number)
			}
		}
	}
	for index, number := range names.numbers {
		if number == pending {
			name = appendName(name[:0], index)
			names.numbers[index] = names.addVariant(s.spell(name), index, count)
		}
	}
	return names
}

// addVariant adds name, with a suffix if it is taken. Stepping by count keeps the items' suffixes apart.
func (n *Names) addVariant(name []byte, index, count int) int32 {
	number, added := n.set.Add(name)
	for suffix := index; !added; suffix += count {
		tail := "~" + strconv.Itoa(suffix)
		stem := name[:min(len(name), maxNameLength-len(tail))]
		number, added = n.set.Add(append(stem[:len(stem):len(stem)], tail...))
	}
	return int32(number)
}
