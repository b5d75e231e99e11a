package tariff

import (
	"math"
	"testing"

	"example.com/milp/problems/flowshop"
	"example.com/milp/problems/tou"
)

func TestOverview(t *testing.T) {
	periods := func(lengthsAndPrices ...float64) (tariff []tou.Period) {
		for i := 0; i < len(lengthsAndPrices); i += 2 {
			tariff = append(tariff, tou.Period{Length: lengthsAndPrices[i], Price: lengthsAndPrices[i+1]})
		}
		return tariff
	}
	for _, c := range []struct {
		inst *tou.Instance
		want Overview
	}{
		{&tou.Instance{Tariff: periods(1, 4, 3, 0.1, 1, 0.1)}, Overview{0.88, 0.1, "time 1 to 2"}},
		{&tou.Instance{Tariff: periods(0.25, 4, 0.25, -2)}, Overview{1, 1, "time 0 to 0.5"}},
		// The cheapest quarter lies in a dear hour, and the cheapest hour ends with a period.
		{
			&tou.Instance{
				TimeUnit: "minute", Start: "2025-03-30T00:00:00+01:00", TimeZone: "Europe/Berlin",
				Tariff: periods(15, 0, 45, 8, 90, 2, 30, 1, 60, 8),
			},
			Overview{4.375, 1.5, "2025-03-30 03:00 to 04:00 CEST"},
		},
	} {
		got, _ := OverviewOf(c.inst)
		if math.Abs(got.Mean-c.want.Mean)+math.Abs(got.Lowest-c.want.Lowest) > 1e-12 || got.Cheapest != c.want.Cheapest {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
	if got, ok := OverviewOf(&flowshop.Instance{}); ok {
		t.Errorf("a flow shop has prices: %v", got)
	}
}
