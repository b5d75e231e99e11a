package tables

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/tariff"
	"example.com/milp/internal/files/walltime"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// What a problem with prices calls its table, and the settings that date it.
const (
	tariffTable  = "tariff"
	startSetting = "start"
	zoneSetting  = "time_zone"
)

// ownZone is the zone that the instance names, or nil. Validate reports a wrong name.
func (b *binder) ownZone() *time.Location {
	if name := b.settings[zoneSetting].value.String(); name != "" {
		zone, _ := walltime.LoadZone(name)
		return zone
	}
	return nil
}

// adoptZone lets --timezone stand for the instance's zone.
func (b *binder) adoptZone() {
	if b.zone != nil && b.zone.String() != "" {
		b.settings[zoneSetting] = setting{file: "--timezone", name: zoneSetting, value: grid.Literal(b.zone.String())}
	}
}

// readStart turns a start as people and spreadsheets write it into RFC 3339.
func (b *binder) readStart(s setting) (grid.Cell, error) {
	text := s.value.String()
	if s.line > 0 {
		text = s.value.AsDate().String()
	}
	if _, err := time.Parse(time.RFC3339, text); err == nil {
		return s.value, nil
	}
	zone := cmp.Or(b.zone, b.ownZone())
	start, err := walltime.Moment(text, b.order, cmp.Or(zone, time.UTC))
	if stamp, _ := walltime.Parse(text); err == nil && zone == nil && stamp.Zone == nil && b.Tariff.File == "" && b.priceSheet == nil {
		b.warn(s.file, "the start %s names no time zone, so the clocks never change; --timezone gives it one", start.Format(walltime.Minutes))
	}
	return grid.Literal(start.Format(time.RFC3339)), err
}

// goesByClock recognises a sheet of prices that has clock times in place of lengths.
func goesByClock(g grid.Grid, table schema.Table) bool {
	if _, named := findHeader(g.Rows, table.Columns); table.Name != tariffTable || named == len(table.Columns) {
		return false
	}
	return slices.ContainsFunc(g.Rows[:min(len(g.Rows), maxTitleRows)], func(row grid.Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell grid.Cell) bool { return strings.Contains(cell.Text, ":") })
	})
}

// prices gives the sheet of --tariff, or else the instance's own that goes by the clock, or nil.
func (b *binder) prices() (*grid.Grid, error) {
	if b.Tariff.File == "" {
		if b.priceSheet == nil && b.Tariff != (TariffOptions{}) {
			return nil, inFile(b.doc.file, errors.New("--from, --to and --price-column pick prices by the clock, and need --tariff"))
		}
		return b.priceSheet, nil
	}
	if _, priced := b.schema.Table(tariffTable); !priced {
		return nil, inFile(b.doc.file, fmt.Errorf("the problem %s has no tariff, so --tariff does not apply", b.inst.Problem()))
	}
	sheets, err := b.sheets(b.Tariff.File)
	if err != nil {
		return nil, err
	}
	named := slices.IndexFunc(sheets, func(g grid.Grid) bool { return namesTable(g.Name, tariffTable) || namesTable(g.Name, "prices") })
	return &sheets[max(0, named)], nil
}

// applyTariff fills the instance's table of prices from a sheet of prices, if there is one.
func (b *binder) applyTariff() error {
	source, err := b.prices()
	clocked, isClocked := b.inst.(problems.Clocked)
	if source == nil || !isClocked {
		return err
	}
	table, _ := b.schema.Table(tariffTable)
	sheet := *source
	if _, named := findHeader(sheet.Rows, table.Columns); named < len(table.Columns) {
		if sheet, err = b.readPrices(sheet, clocked); err != nil {
			return inFile(source.File, err)
		}
	} else if b.Tariff != (TariffOptions{File: b.Tariff.File}) {
		return inFile(source.File, errors.New("it lists lengths and prices without clock times, so --from, --to and --price-column do not apply"))
	}
	sheet.File, sheet.Name = source.File, tariffTable
	table.Rows(b.inst).SetZero()
	b.placeColumns(newLayout(sheet, table.Columns, false))
	b.fillTable(table, b.layouts[tariffTable])
	return b.faults.Err()
}

// readPrices gives the table of a price file's periods, and dates the instance.
func (b *binder) readPrices(sheet grid.Grid, clocked problems.Clocked) (grid.Grid, error) {
	start, unit := clocked.Clock()
	request := tariff.Request{
		From: b.Tariff.From, To: b.Tariff.To, PriceColumn: b.Tariff.PriceColumn,
		Zone: b.zone, OwnZone: b.ownZone(), Start: start, Horizon: horizonOf(b.inst, unit), Mark: b.mark, Order: b.order,
	}
	// A start that names no zone is on the clocks of the price file.
	typed := b.settings[startSetting].value.String()
	if stamp, ok := walltime.Parse(typed); ok && stamp.Zone == nil {
		request.From, request.Start = cmp.Or(request.From, typed), time.Time{}
	}
	prices, err := tariff.Read(sheet, request)
	if err != nil {
		return grid.Grid{}, err
	}
	b.note(sheet.File, "%s", prices.Reading)
	if b.settings[unitSetting].value.Empty() && !b.statesTimeUnit() {
		b.warn(b.doc.file, "the jobs' times are taken as hours; if they are not, use --set time_unit=minute")
	}
	if !prices.Start.IsZero() {
		err = b.setText(startSetting, prices.Start.Format(time.RFC3339))
		if zone := prices.Start.Location(); zone != time.UTC && zone != time.Local {
			err = errors.Join(err, b.setText(zoneSetting, zone.String()))
		}
	}
	var g grid.Grid
	g.Append(grid.Literals("length", "price")...)
	for _, period := range prices.Periods {
		g.Append(grid.Numeric(float64(period.Length)/float64(unit)), grid.Numeric(period.Price))
	}
	return g, err
}

func (b *binder) setText(name, text string) error {
	if field, ok := schema.Find(b.schema.Settings, name); ok {
		return field.Set(reflect.ValueOf(b.inst).Elem(), text)
	}
	return nil
}

// horizonOf is the length of the instance's own tariff, or 0.
func horizonOf(inst problems.Instance, unit time.Duration) time.Duration {
	const century = 36_500 * walltime.Day
	if priced, ok := inst.(problems.Priced); ok {
		if prices := priced.Prices(); len(prices) > 0 {
			return time.Duration(min(prices[len(prices)-1].End*float64(unit), float64(century))).Round(time.Millisecond)
		}
	}
	return 0
}
