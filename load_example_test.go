package milp_test

import (
	"fmt"
	"log"

	"example.com/milp"
	"example.com/milp/problems/tou"
)

// The clocks go forward on the second night, so two days have 47 hours.
func ExampleLoadWith() {
	inst, err := milp.LoadWith("examples/foundry", milp.LoadOptions{
		Tariff: milp.TariffOptions{File: "examples/tariffs/daily.csv", From: "2026-03-28", To: "2d"},
	})
	if err != nil {
		log.Fatal(err)
	}
	prices := inst.(*tou.Instance).Prices()
	fmt.Println(inst.Title(), "-", prices[len(prices)-1].End/60, "hours, from", prices[0].Price, "per kWh")
	// Output: Iron foundry - 47 hours, from 0.12 per kWh
}
