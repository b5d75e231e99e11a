package shop

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

func TestGeneratedShopsAreValidAndHaveASchedule(t *testing.T) {
	for seed := range uint64(200) {
		random, list := rand.New(rand.NewPCG(seed, 0)), []string{"none"}
		for _, feature := range features {
			if random.IntN(3) > 0 {
				list = append(list, feature)
			}
		}
		config := Config{
			Jobs: 1 + random.IntN(80), Machines: random.IntN(20), Load: []float64{0, 0.1, 10}[random.IntN(3)],
			Features: strings.Join(list, ","), Seed: seed,
		}
		inst, schedule, err := generate(config)
		if err != nil {
			t.Fatal(err)
		}
		if err := inst.Validate(); err != nil || inst.Obstacle() != "" || inst.Doubts() != nil {
			t.Fatalf("%+v: %v, %s, %v", config, err, inst.Obstacle(), inst.Doubts())
		}
		if err := inst.Check(schedule).Err(); err != nil {
			t.Fatalf("%+v: %v", config, err)
		}
		if again, _ := Generate(config); !reflect.DeepEqual(inst, again) {
			t.Fatalf("%+v does not repeat", config)
		}
	}
}

func TestFourThousandOrdersFillEveryTableAndHalfAYear(t *testing.T) {
	inst, schedule, _ := generate(Config{Jobs: 4000})
	verdict := inst.Check(schedule)
	weeks := verdict.Terms["makespan"] / weekMinutes
	if !verdict.Valid() || len(schedule) < 17000 || len(schedule) > 19000 || weeks < 20 || weeks > 32 {
		t.Errorf("%d operations in %.0f weeks: %v", len(schedule), weeks, verdict.Err())
	}
	for field, value := range reflect.ValueOf(*inst).Fields() {
		if value.Kind() == reflect.Slice && value.Len() == 0 && field.Name != "Operations" {
			t.Errorf("%s is empty", field.Name)
		}
	}
}

func TestGenerateRefusesWhatItCannotMake(t *testing.T) {
	for want, config := range map[string]Config{
		"shifts": {Features: "shift"}, "weeks": {Jobs: 50000, Machines: 1}, "jobs": {Jobs: -1},
	} {
		if _, err := Generate(config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", config, err, want)
		}
	}
}

func BenchmarkFourThousandOrders(b *testing.B) {
	inst, schedule, _ := generate(Config{Jobs: 4000})
	for name, run := range map[string]func(){
		"check":    func() { inst.Check(schedule) },
		"validate": func() { _ = inst.Validate() },
		"obstacle": func() { inst.Obstacle() },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				run()
			}
		})
	}
}
