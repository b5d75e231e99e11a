package textio

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"example.com/milp/model"
)

// writtenInfinity is infinite to every reader; some take 1e20 for a number.
const writtenInfinity = 1e30

// AsBound returns a number read as a bound.
func AsBound(value float64) float64 {
	if math.Abs(value) >= model.InfiniteBound {
		return math.Copysign(math.Inf(1), value)
	}
	return value
}

// AppendNumber appends the shortest text that reads back as exactly value. Infinity is 1e30.
func AppendNumber(dst []byte, value float64) []byte {
	size := math.Abs(value)
	switch {
	case size < 1e15 && value == math.Trunc(value):
		return strconv.AppendInt(dst, int64(value), 10)
	case size < 1e9 && math.RoundToEven(size*1e4)/1e4 == size:
		return appendFourDecimals(dst, value)
	case size < 1e15 && size >= 1e-4:
		return strconv.AppendFloat(dst, value, 'f', -1, 64)
	case math.IsInf(value, 0):
		value = math.Copysign(writtenInfinity, value)
	}
	return strconv.AppendFloat(dst, value, 'e', -1, 64)
}

// appendFourDecimals is a short cut for the prices and durations that fill most models.
func appendFourDecimals(dst []byte, value float64) []byte {
	if value < 0 {
		dst = append(dst, '-')
	}
	scaled := uint64(math.RoundToEven(math.Abs(value) * 1e4))
	dst = append(strconv.AppendUint(dst, scaled/1e4, 10), '.')
	for rest := scaled % 1e4; rest > 0; rest = rest % 1e3 * 10 {
		dst = append(dst, '0'+byte(rest/1e3))
	}
	return dst
}

// ParseNumber reads a decimal number, whose exponent may be Fortran's D, or a signed "inf" or "infinity".
func ParseNumber(text []byte) (float64, error) {
	if value, ok := parseShort(text); ok {
		return value, nil
	}
	decimal := text
	if at := bytes.IndexAny(text, "dDxXaA_"); at >= 0 {
		// Go would also accept hexadecimal, NaN and digit separators.
		if text[at]|0x20 != 'd' {
			return 0, fmt.Errorf("expected a number, found %s", Quote(text))
		}
		decimal = bytes.Clone(text)
		decimal[at] = 'e'
	}
	value, err := strconv.ParseFloat(string(decimal), 64)
	switch {
	case err != nil && math.IsInf(value, 0):
		return 0, fmt.Errorf("the number %s is too large", Quote(text))
	case err != nil:
		return 0, fmt.Errorf("expected a number, found %s", Quote(text))
	}
	return value, nil
}

// parseShort reads up to 15 digits without an exponent. The digits and the power
// of ten are then both exact, so one division rounds correctly.
func parseShort(text []byte) (float64, bool) {
	scale := 1.0
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		if text[0] == '-' {
			scale = -1
		}
		text = text[1:]
	}
	if len(text) > 15 {
		return 0, false
	}
	var digits int64
	point, seen := false, false
	for _, c := range text {
		switch {
		case c >= '0' && c <= '9':
			digits, seen = 10*digits+int64(c-'0'), true
			if point {
				scale *= 10
			}
		case c == '.' && !point:
			point = true
		default:
			return 0, false
		}
	}
	return float64(digits) / scale, seen
}
