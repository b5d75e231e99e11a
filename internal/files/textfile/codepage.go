package textfile

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/korean"
)

// codePage is a legacy encoding, with the characters outside ASCII that its
// languages use most, in lower case.
type codePage struct {
	name, common string
	// scripts is empty for a Latin code page.
	scripts []*unicode.RangeTable
}

const western = "äöüßéèêàâçñáíóúãõåøæôîûùëïœ€£°–—’“”„«»×µ²³\u00a0"

// codePages come in order of preference among equally good readings.
var codePages = []codePage{
	{"windows-1252", western, nil},
	{"windows-1250", "ąćęłńóśźżčďěňřšťůžáéíúýőűöüăşţ€", nil},
	{"windows-1254", "çğıöşüİ€", nil},
	{"windows-1256", "اليمونرتبدسهكکعفشقةگ", []*unicode.RangeTable{unicode.Arabic}},
	{"windows-1251", "оеаинтсрвлкмдпузі", []*unicode.RangeTable{unicode.Cyrillic}},
	{"windows-1253", "αοιετνσςρπκμληάέίόή", []*unicode.RangeTable{unicode.Greek}},
	{"windows-1255", "יוהלארתבמשנםע", []*unicode.RangeTable{unicode.Hebrew}},
	{"macintosh", western, nil},
	{"cp850", western, nil},
	{"shift_jis", "ーンスルトイラリクプレの機械工程製品注文作業加旋盤号番", []*unicode.RangeTable{unicode.Han, unicode.Katakana, unicode.Hiragana}},
	{"euc-kr", "기계작업공정제품주문선반호", []*unicode.RangeTable{unicode.Hangul}},
	{"gbk", "机器工件订单车床产品加作业号线设备任务铣钻", []*unicode.RangeTable{unicode.Han}},
}

// guessCodePage picks the code page in which the words look most like words.
// Only names depend on it, so a stated guess serves better than a refusal.
func guessCodePage(data []byte) (encoding.Encoding, string, error) {
	sample := foreignWords(data)
	var best encoding.Encoding
	var note string
	bestScore := 0
	for _, page := range codePages {
		candidate, err := lookUp(page.name)
		if err != nil {
			return nil, "", err
		}
		text, err := candidate.NewDecoder().String(sample)
		if score := page.score(text); err == nil && score > bestScore {
			word, _, _ := strings.Cut(text, " ")
			best, bestScore = candidate, score
			note = fmt.Sprintf("not UTF-8, so read as %s, which gives %.40q; if that is wrong, name the code page with "+
				"--encoding", page.name, word)
		}
	}
	if best == nil {
		return nil, "", fmt.Errorf("line %d is not UTF-8 and its code page is unclear; name it with --encoding, such "+
			"as --encoding windows-1252", firstInvalidLine(data))
	}
	return best, note, nil
}

// foreignWords joins the first distinct words that have bytes outside ASCII.
func foreignWords(data []byte) string {
	const enough, longest = 200, 200
	var words []string
	seen := map[string]bool{}
	for word := range bytes.FieldsFuncSeq(data, func(r rune) bool { return r < '0' || r == ';' }) {
		word = word[:min(len(word), longest)]
		if bytes.ContainsFunc(word, func(r rune) bool { return r >= utf8.RuneSelf }) && !seen[string(word)] {
			seen[string(word)] = true
			words = append(words, string(word))
			if len(words) == enough {
				break
			}
		}
	}
	return strings.Join(words, " ")
}

func (p codePage) score(text string) int {
	score := 0
	letters := []rune(" " + text + " ")
	for i := 1; i < len(letters)-1; i++ {
		if letters[i] >= utf8.RuneSelf {
			score += p.scoreCharacter(letters[i-1], letters[i], letters[i+1])
		}
	}
	return score
}

func (p codePage) scoreCharacter(before, r, after rune) int {
	isASCIILetter := func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
	latin := len(p.scripts) == 0
	switch {
	case r == utf8.RuneError, unicode.IsControl(r):
		return -8
	case unicode.IsUpper(r) && unicode.IsLower(before),
		!unicode.IsLetter(r) && r != '’' && unicode.IsLetter(before) && unicode.IsLetter(after),
		!latin && unicode.IsLetter(r) && (isASCIILetter(before) || isASCIILetter(after)),
		latin && before >= utf8.RuneSelf && after >= utf8.RuneSelf:
		return -2
	case r >= '\u3000' && strings.ContainsRune(p.common, r):
		return 7 // It stands for two bytes.
	case 'ぁ' <= r && r <= 'ヶ' && unicode.IsOneOf(p.scripts, r):
		return 5
	case unicode.Is(unicode.Hangul, r) && unicode.IsOneOf(p.scripts, r) && isCommonHangul(r):
		return 4
	case unicode.Is(unicode.Han, r) && unicode.IsOneOf(p.scripts, r):
		return 3
	case strings.ContainsRune(p.common, r):
		return 3
	case strings.ContainsRune(p.common, unicode.ToLower(r)):
		return 2
	case unicode.IsOneOf(p.scripts, r) && unicode.IsLetter(r), latin && unicode.IsLetter(r):
		return 1
	}
	return 0
}

// isCommonHangul leaves out the rare syllables with which Windows fills the gaps
// of the Korean code page; almost any two bytes make one of those.
func isCommonHangul(r rune) bool {
	code, err := korean.EUCKR.NewEncoder().String(string(r))
	return err == nil && len(code) == 2 && code[0] >= 0xb0 && code[1] >= 0xa1
}
