package figure

import (
	"errors"
	"strconv"
	"time"
)

// ParseDuration reads a positive time as people give it: 10s, 2m or bare seconds.
func ParseDuration(text string) (time.Duration, error) {
	const century = 100 * 365 * 24 * time.Hour
	duration, err := time.ParseDuration(text)
	if seconds, numberErr := strconv.ParseFloat(text, 64); numberErr == nil && seconds > 0 {
		duration, err = time.Duration(min(seconds, century.Seconds())*float64(time.Second)), nil
	}
	if err != nil || duration <= 0 {
		return 0, errors.New("expected a positive time such as 10s, 2m or 1.5")
	}
	return min(duration, century), nil
}
