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
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/tariff"
	"example.com/milp/internal/files/walltime"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// What a problem with prices calls its table, and the settings that date it.
const (
	tariffTable  = "tariff"
	priceColumn  = "price"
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

// startText restores a spreadsheet's date that has lost its format.
func (s setting) startText() string {
	if s.line > 0 {
		return s.value.AsDate().String()
	}
	return s.value.String()
}

// readStart turns a start as people and spreadsheets write it into RFC 3339.
func (b *binder) readStart(s setting) (grid.Cell, error) {
	text := s.startText()
	if _, err := time.Parse(time.RFC3339, text); err == nil {
		return s.value, nil
	}
	zone := cmp.Or(b.zone, b.ownZone())
	start, err := walltime.Moment(text, b.dateOrder, cmp.Or(zone, time.UTC))
	stamp, _ := walltime.Parse(text)
	if err == nil && zone == nil && stamp.Zone == nil && b.Tariff.File == "" && b.priceSheet == nil {
		b.warn(s.file, "the start %s names no time zone, so the clocks never change; --timezone gives it one",
			start.Format(walltime.Minutes))
	}
	return grid.Literal(start.Format(time.RFC3339)), err
}

// goesByClock recognises a sheet of prices that has clock times in place of lengths.
func goesByClock(g grid.Grid, table schema.Table) bool {
	if _, named := findHeader(g.Rows, table.Columns); table.Name != tariffTable || named == len(table.Columns) {
		return false
	}
	return tariff.HasTimes(g) || slices.ContainsFunc(g.Rows[:min(len(g.Rows), maxTitleRows)], func(row grid.Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell grid.Cell) bool { return strings.Contains(cell.Text, ":") })
	})
}

// prices gives the sheet of --tariff, or else the instance's own that goes by the clock, or nil. The notes are the
// rows of the workbook's sheets that hold no prices.
func (b *binder) prices() (sheet *grid.Grid, notes []grid.Row, err error) {
	_, priced := b.schema.Table(tariffTable)
	switch {
	case !priced && b.Tariff != (TariffOptions{}):
		return nil, nil, inFile(b.doc.file, fmt.Errorf(
			"the problem %s has no tariff, so --tariff, --from, --to and the --price flags do not apply", b.inst.Problem()))
	case b.Tariff.File == "":
		return b.priceSheet, nil, nil
	}
	sheets, err := b.sheets(b.Tariff.File)
	if err != nil {
		return nil, nil, err
	}
	named := slices.IndexFunc(sheets, func(g grid.Grid) bool {
		return namesTable(g.Name, tariffTable) || namesTable(g.Name, "prices")
	})
	if named >= 0 && namesTable(sheets[named].Name, tariffTable) || len(sheets) == 1 {
		return &sheets[max(0, named)], nil, nil
	}
	var timed []grid.Grid
	for _, g := range sheets {
		if tariff.HasTimes(g) {
			timed = append(timed, g)
		} else {
			notes = append(notes, g.Rows[:min(len(g.Rows), maxTitleRows)]...)
		}
	}
	switch {
	case named >= 0 || len(timed) == 0:
		return &sheets[max(0, named)], notes, nil
	case len(timed) > 1:
		b.warn(b.Tariff.File, "reading only the sheet %q of the %d with times; to read another, name it prices",
			timed[0].Name, len(timed))
	}
	return &timed[0], notes, nil
}

// applyTariff gives the instance the prices that the flags ask for.
func (b *binder) applyTariff() error {
	source, notes, err := b.prices()
	clocked, isClocked := b.inst.(problems.Clocked)
	table, priced := b.schema.Table(tariffTable)
	if err != nil || !isClocked || !priced {
		return err
	}
	if source == nil && !table.Required && table.Rows(b.inst).Len() == 0 && b.Tariff != (TariffOptions{}) {
		return inFile(b.doc.file, errors.New("it has no tariff for --from, --to or the --price flags to apply to; "+
			"name a price file with --tariff, or say when the plan begins with --set start=TIME"))
	}
	if source == nil {
		b.warnOfMovedPrices(clocked)
		return inFile(b.doc.file, b.adaptPrices(clocked))
	}
	if _, named := findHeader(source.Rows, table.Columns); named < len(table.Columns) {
		return b.readPrices(*source, notes, clocked)
	}
	if err := b.fillPrices(*source); err != nil {
		return err
	}
	return inFile(source.File, b.adaptPrices(clocked))
}

// warnOfMovedPrices tells that a table of lengths and prices follows the start wherever a flag puts it.
func (b *binder) warnOfMovedPrices(clocked problems.Clocked) {
	s := b.settings[startSetting]
	start, _ := clocked.Clock()
	if s.file != "--set" || start.IsZero() || b.layouts[tariffTable] == nil {
		return
	}
	own, err := walltime.Moment(s.replaced.AsDate().String(), b.order, start.Location())
	if err != nil {
		b.warn(s.file, "the tariff has no dates, so its first price now holds from %s, whatever hour it was meant for",
			start.Format(walltime.Minutes))
	} else if !own.Equal(start) {
		b.warn(s.file, "the new start moves every price of the tariff: the one for %s now holds from %s; "+
			"to leave the prices at their times and start later, use --from in place of --set start",
			own.In(start.Location()).Format(walltime.Minutes), start.Format(walltime.Minutes))
	}
}

// request gives the flags and the instance's own horizon.
func (b *binder) request(clocked problems.Clocked) tariff.Request {
	start, unit := clocked.Clock()
	flags := b.Tariff
	return tariff.Request{
		From: b.unambiguous(flags.From), To: flags.To,
		PriceColumn: flags.PriceColumn, PriceUnit: flags.PriceUnit, PriceRows: flags.PriceRows, PriceTimes: flags.PriceTimes,
		Zone: b.zone, OwnZone: b.ownZone(), Start: start, Horizon: horizonOf(b.inst, unit), Mark: b.mark, Order: b.order,
	}
}

// unambiguous rewrites a time such as 02/03/2026 06:00 by the order of the instance's dates, which a price file's
// need not share.
func (b *binder) unambiguous(text string) string {
	stamp, _ := walltime.Parse(text)
	if !stamp.ReadsTwoWays() || stamp.Zone != nil || b.dateOrder == walltime.Undecided {
		return text
	}
	wall, _ := stamp.Wall(b.dateOrder)
	if !stamp.HasClock {
		return wall.Format(time.DateOnly)
	}
	return wall.Format(time.DateTime)
}

// adaptPrices applies the flags to the instance's table of lengths and prices.
func (b *binder) adaptPrices(clocked problems.Clocked) error {
	if b.Tariff.PriceColumn+b.Tariff.PriceRows+b.Tariff.PriceTimes != "" {
		return errors.New("its tariff lists lengths and prices, so --price-column, --price-rows and --price-times " +
			"do not apply; they describe a price file, which --tariff names")
	}
	if err := b.convertPrices(); err != nil {
		return err
	}
	return b.cutPrices(clocked)
}

// convertPrices applies --price-unit.
func (b *binder) convertPrices() error {
	if b.Tariff.PriceUnit == "" {
		return nil
	}
	b.source.Currency = tariff.CurrencyIn(b.Tariff.PriceUnit)
	places, err := tariff.PlacesOfFlag(b.Tariff.PriceUnit)
	if err != nil || places == 0 {
		return err
	}
	b.note(b.doc.file, "table %s: the prices are divided by %s to give whole currency per kWh",
		tariffTable, numeral.Format(numeral.Shift(1, -places)))
	table, _ := b.schema.Table(tariffTable)
	field, _ := schema.Find(table.Columns, priceColumn)
	for _, row := range table.Rows(b.inst).Seq2() {
		value, _ := field.Value(row)
		price, _ := value.(float64)
		err = errors.Join(err, field.Set(row, numeral.Format(numeral.Shift(price, places))))
	}
	return err
}

// cutPrices applies --from and --to.
func (b *binder) cutPrices(clocked problems.Clocked) error {
	// Validation reports a missing tariff and an unknown zone, with their places.
	prices := tariff.PricesOf(b.inst)
	_, errZone := time.LoadLocation(b.settings[zoneSetting].value.String())
	valid := len(prices) > 0 && errZone == nil
	if b.Tariff.From+b.Tariff.To == "" || !valid {
		return nil
	}
	request := b.request(clocked)
	if request.Horizon >= longestHorizon {
		return errors.New("the tariff is too long for --from and --to, which reach over a century at most")
	}
	_, unit := clocked.Clock()
	whole := tariff.Tariff{Start: request.Start}
	for _, period := range prices {
		length := lengthOf(period.End, unit) - lengthOf(period.Start, unit)
		whole.Periods = append(whole.Periods, tariff.Period{Length: length, Price: period.Price})
	}
	part, err := whole.Cut(request)
	if err != nil {
		return err
	}
	return b.adoptPrices(b.doc.file, part, unit)
}

// readPrices takes the instance's prices from a price file.
func (b *binder) readPrices(sheet grid.Grid, notes []grid.Row, clocked problems.Clocked) error {
	request := b.request(clocked)
	request.Notes = notes
	if table, _ := b.schema.Table(tariffTable); !table.Required && request.Horizon == 0 {
		request.Horizon = openHorizon
	}
	// A start that names no zone is on the clocks of the price file.
	typed := b.settings[startSetting].value.String()
	if stamp, ok := walltime.Parse(typed); ok && stamp.Zone == nil {
		request.From, request.Start = cmp.Or(request.From, b.unambiguous(typed)), time.Time{}
	}
	headByFormats(sheet)
	prices, err := tariff.Read(sheet, request)
	if err != nil {
		return inFile(sheet.File, err)
	}
	if b.settings[unitSetting].value.Empty() && !b.statesTimeUnit() {
		b.note(b.doc.file, "the jobs' times are taken as hours; if they are not, use --set time_unit=minute")
	}
	b.source.Currency = prices.Currency
	_, unit := clocked.Clock()
	return b.adoptPrices(sheet.File, prices, unit)
}

// adoptPrices replaces the instance's prices, dates it by them, and says how they were read.
func (b *binder) adoptPrices(file string, prices tariff.Tariff, unit time.Duration) error {
	b.note(file, "%s", prices.Reading)
	for _, assumption := range prices.Assumptions {
		b.warn(file, "%s", assumption)
	}
	if !prices.Start.IsZero() {
		err := b.setText(startSetting, prices.Start.Format(time.RFC3339))
		if zone := prices.Start.Location(); zone != time.UTC && zone != time.Local {
			err = errors.Join(err, b.setText(zoneSetting, zone.String()))
		}
		if err != nil {
			return inFile(file, err)
		}
	}
	g := grid.Grid{File: file}
	g.Append(grid.Literals("length", priceColumn)...)
	for _, period := range prices.Periods {
		g.Append(grid.Numeric(float64(period.Length)/float64(unit)), grid.Numeric(period.Price))
	}
	return b.fillPrices(g)
}

// fillPrices replaces the instance's tariff with a sheet of lengths and prices.
func (b *binder) fillPrices(sheet grid.Grid) error {
	table, _ := b.schema.Table(tariffTable)
	sheet.Name = tariffTable
	table.Rows(b.inst).SetZero()
	b.placeColumns(newLayout(sheet, table.Columns, false))
	b.fillTable(table, b.layouts[tariffTable])
	return b.faults.Err()
}

func (b *binder) setText(name, text string) error {
	if field, ok := schema.Find(b.schema.Settings, name); ok {
		return field.Set(reflect.ValueOf(b.inst).Elem(), text)
	}
	return nil
}

// openHorizon is how long a daily pattern is repeated where the tariff is not what bounds the plan.
const openHorizon = 8 * 7 * walltime.Day

// longestHorizon is a century, well within what a time.Duration holds.
const longestHorizon = 36_500 * walltime.Day

func lengthOf(units float64, unit time.Duration) time.Duration {
	return time.Duration(min(units*float64(unit), float64(longestHorizon))).Round(time.Millisecond)
}

// horizonOf is the length of the instance's own tariff, or 0.
func horizonOf(inst problems.Instance, unit time.Duration) time.Duration {
	if prices := tariff.PricesOf(inst); len(prices) > 0 {
		return lengthOf(prices[len(prices)-1].End, unit)
	}
	return 0
}
