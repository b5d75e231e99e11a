package walltime

import (
	"strings"
	"time"
)

// regions lists what files call the zones of the main electricity markets.
var regions = []struct {
	zone string
	// hours is the offset of standard time. Summer time is an hour more.
	hours float64
	// standard and summer name one offset each, and prevailing whatever the region's clocks show. Names are in lower
	// case, between commas.
	standard, summer, prevailing string
}{
	{"UTC", 0, "utc,gmt,zulu,universal time,greenwich mean time", "", ""},
	{"Europe/London", 0, "", "bst,british summer time", "uk time,uk local time"},
	{"Europe/Dublin", 0, "", "ist", "irish time"},
	{"Europe/Lisbon", 0, "wet", "west", "pt,western european time"},
	{"Europe/Berlin", 1, "cet,mez", "cest,mesz,central european summer time", "central european time,german time"},
	{"Europe/Helsinki", 2, "eet,oez", "eest,oesz", "eastern european time,finnish time,suomen aika,eesti aeg"},
	{"Africa/Johannesburg", 2, "sast", "", ""},
	{"Asia/Jerusalem", 2, "ist", "", ""},
	{"Europe/Moscow", 3, "msk", "", ""},
	{"Europe/Istanbul", 3, "trt", "", ""},
	{"Asia/Tehran", 3.5, "irst", "", ""},
	{"Asia/Kolkata", 5.5, "ist,india standard time,indian standard time", "", ""},
	{"Asia/Shanghai", 8, "cst,china standard time,beijing time", "", ""},
	{"Asia/Singapore", 8, "sgt,hkt", "", ""},
	{"Australia/Perth", 8, "awst,australian western standard time", "", ""},
	{"Asia/Tokyo", 9, "jst,kst,japan standard time", "", ""},
	{"Australia/Adelaide", 9.5, "acst,australian central standard time", "acdt", ""},
	{"Australia/Sydney", 10, "aest,nem time,australian eastern standard time", "aedt", "australian eastern time"},
	{"Pacific/Auckland", 12, "nzst", "nzdt", "nzt"},
	{"America/Sao_Paulo", -3, "brt", "", ""},
	{"America/New_York", -5, "est,eastern standard time", "edt,eastern daylight time",
		"et,ept,eastern time,eastern prevailing time"},
	{"America/Chicago", -6, "cst,central standard time", "cdt,central daylight time",
		"ct,cpt,central time,central prevailing time"},
	{"America/Denver", -7, "mst,mountain standard time", "mdt,mountain daylight time",
		"mt,mpt,mountain time,mountain prevailing time"},
	{"America/Los_Angeles", -8, "pst,pacific standard time", "pdt,pacific daylight time",
		"pt,ppt,pacific time,pacific prevailing time"},
}

var (
	// yearRound are names of standard time that Europe's publishers put above summer's prices too.
	yearRound = strings.Fields("cet mez eet oez wet")
	// alsoWords are abbreviations that are words, countries or price areas as well.
	alsoWords = strings.Fields("et ct mt pt est ist west wet cpt ppt")
)

type season int

const (
	standard season = iota
	summer
	prevailing
)

// meaning is what a name stands for in one region.
type meaning struct {
	zone   string
	hours  float64
	season season
}

// zoneNames gives each name's meanings. CST and IST have several.
var zoneNames = func() map[string][]meaning {
	names := map[string][]meaning{}
	for _, r := range regions {
		for season, list := range map[season]string{standard: r.standard, summer: r.summer, prevailing: r.prevailing} {
			for name := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' }) {
				names[name] = append(names[name], meaning{r.zone, r.hours, season})
			}
		}
	}
	return names
}()

// fixed gives the name's one offset, or nil if it has two.
func (m meaning) fixed() *time.Location {
	switch m.season {
	case standard:
		return hoursEast(m.hours)
	case summer:
		return hoursEast(m.hours + 1)
	}
	return nil
}

func hoursEast(hours float64) *time.Location { return time.FixedZone("", int(hours*60*60)) }
