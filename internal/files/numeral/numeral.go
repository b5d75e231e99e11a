// Package numeral reads numbers as people type them: with either decimal mark,
// with thousands separators, and in Persian or Arabic digits.
package numeral

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Mark is a decimal mark.
type Mark byte

// The decimal marks.
const (
	Unknown Mark = 0
	Point   Mark = '.'
	Comma   Mark = ','
)

// Stand-ins for the marks that mean the same under every convention.
const (
	sureDecimal = "\x01"
	sureGroup   = "\x02"
)

// Digits turns the digits and full-width signs of other scripts into ASCII, and drops the invisible
// marks that right-to-left text carries.
func Digits(text string) string {
	return strings.Map(func(r rune) rune {
		if r < '\u0080' {
			return r
		}
		for _, zero := range [...]rune{'۰', '٠', '०', '０'} {
			if zero <= r && r <= zero+9 {
				return '0' + r - zero
			}
		}
		if '＋' <= r && r <= '．' {
			return '+' + r - '＋'
		}
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, text)
}

// Plain reads a finite number in the notation of JSON and of programs.
func Plain(text string) (float64, bool) {
	for i := range len(text) {
		if c := text[i]; (c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil
}

// Parse reads a finite number written with the given decimal mark. The other
// mark, a space or an apostrophe may separate thousands. A percent sign divides
// by 100, and a currency sign is ignored.
func Parse(text string, mark Mark) (float64, bool) {
	if mark != Comma || !strings.Contains(text, ".") {
		if value, ok := Plain(text); ok {
			return value, true
		}
	}
	const longest = 100
	if len(text) > longest {
		return 0, false
	}
	decimal, group := ".", ","
	if mark == Comma {
		decimal, group = group, decimal
	}
	text, percent := strings.CutSuffix(simplify(text), "%")
	text = strings.ReplaceAll(strings.ReplaceAll(text, decimal, sureDecimal), group, sureGroup)
	whole, fraction, hasFraction := strings.Cut(text, sureDecimal)
	if strings.Contains(whole, sureGroup) && !wellGrouped(strings.TrimLeft(whole, "+-")) {
		return 0, false
	}
	text = strings.ReplaceAll(whole, sureGroup, "")
	if hasFraction {
		text += "." + fraction
	}
	value, ok := Plain(text)
	if percent {
		value = Shift(value, -2)
	}
	return value, ok
}

func simplify(text string) string {
	// Persian writes its decimal mark as a slash too; among ASCII digits a slash is a fraction or a date.
	persian := strings.ContainsFunc(text, func(r rune) bool { return '۰' <= r && r <= '۹' })
	text = leadingMinus(Digits(text))
	text = strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Sc, r) })
	text = strings.Map(func(r rune) rune {
		switch {
		case r == '٫', r == '/' && persian:
			return rune(sureDecimal[0])
		case r == '٬', r == '\'', r == '’', unicode.Is(unicode.Zs, r):
			return rune(sureGroup[0])
		case r == '،':
			return ','
		case r == '−', r == '–':
			return '-'
		case r == '٪':
			return '%'
		case r < ' ':
			return '?'
		}
		return r
	}, text)
	if first := strings.IndexFunc(text, unicode.IsDigit); first > 1 && text[0] == '-' {
		text = "-" + strings.TrimLeftFunc(text[1:], func(r rune) bool { return unicode.Is(unicode.Sc, r) })
	}
	return strings.Replace(text, sureGroup+"%", "%", 1)
}

// leadingMinus rewrites the negatives of accountants: (5) and 5-.
func leadingMinus(text string) string {
	if len(text) > 2 && text[0] == '(' && text[len(text)-1] == ')' {
		return "-" + text[1:len(text)-1]
	}
	if rest, ok := strings.CutSuffix(text, "-"); ok {
		return "-" + rest
	}
	return text
}

// wellGrouped accepts 1,234,567 and the Indian 12,34,567.
func wellGrouped(whole string) bool {
	groups := strings.Split(whole, sureGroup)
	first, last := groups[0], groups[len(groups)-1]
	if first == "" || len(first) > 3 || first[0] == '0' || len(last) != 3 {
		return false
	}
	for _, middle := range groups[1 : len(groups)-1] {
		if len(middle) != len(groups[1]) || len(middle) != 3 && (len(middle) != 2 || len(first) > 2) {
			return false
		}
	}
	return !strings.ContainsAny(whole, "eE")
}

// Shift multiplies by a power of ten in decimal, so that 64.12 gives exactly 0.06412.
func Shift(value float64, places int) float64 {
	shifted, _ := Plain(strconv.FormatFloat(value, 'f', -1, 64) + "e" + strconv.Itoa(places))
	return shifted
}

// Format writes the shortest text that reads back as the same number.
func Format(value float64) string {
	if size := math.Abs(value); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.FormatFloat(value, 'e', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
