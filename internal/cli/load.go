package cli

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"example.com/milp"
	"example.com/milp/problems"
)

const strictUsage = "refuse a file of which anything would be ignored or guessed"

// loadFlags are the flags of every command that reads an instance.
type loadFlags struct {
	options                 milp.LoadOptions
	set, columns, priceRows []string
	dialect                 string
}

func (f *loadFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.options.Problem, "problem", "", "the problem, where the file does not say")
	flags.StringVar(&f.options.Format, "format", "",
		"a benchmark text's layout: taillard, vrf, jsp, fjs, fjspw or sm; or json, csv or xlsx")
	flags.StringVar(&f.options.Instance, "instance", "",
		"which of a benchmark text's several instances: its `NAME`, or its number from 1")
	flags.StringVar(&f.dialect, "dialect", "",
		"the `PROGRAM` whose reading of an LP or MPS file holds: cbc, cplex, glpk, gurobi, highs, lp_solve or scip")
	flags.BoolVar(&f.options.Strict, "strict", false, strictUsage)
	flags.StringArrayVar(&f.set, "set", nil, "override a setting, as `NAME=VALUE`; repeatable")
	flags.StringArrayVar(&f.columns, "column", nil,
		"say which column a spreadsheet's header is, as `HEADER=COLUMN`, such as 'Work Order=job'; repeatable")
	f.registerTariff(command)
	flags.StringVar(&f.options.TimeZone, "timezone", "", "the `ZONE` of clock times, such as Europe/Berlin")
	flags.StringVar(&f.options.Encoding, "encoding", "", "the code page of text that is not Unicode, such as windows-1256")
	flags.StringVar(&f.options.Decimal, "decimal", "", "the decimal mark in numbers such as 1,234: point or comma")
	flags.StringVar(&f.options.DateOrder, "date-order", "", "how to read dates such as 01/02/2026: dmy or mdy")
	flags.StringVar(&f.options.Times, "times", "",
		"which columns count where an edited schedule's disagree: numbers or clock")
}

func (f *loadFlags) registerTariff(command *cobra.Command) {
	flags, tariff := command.Flags(), &f.options.Tariff
	flags.StringVar(&tariff.File, "tariff", "",
		"take the prices from a supplier's `FILE`, or from a daily pattern (from,to,price)")
	flags.StringVar(&tariff.From, "from", "",
		"cut the tariff to start at this `TIME`, such as 2026-03-02 or '2026-03-02 06:00'")
	flags.StringVar(&tariff.To, "to", "", "cut the tariff to end at this `TIME`, or to a length such as 36h or 5d")
	flags.StringVar(&tariff.PriceColumn, "price-column", "", "a part of the `HEADER` of the prices to use")
	flags.StringVar(&tariff.PriceUnit, "price-unit", "", "the `UNIT` of a price file's prices: MWh, kWh or ct/kWh")
	flags.StringArrayVar(&f.priceRows, "price-rows", nil,
		"use only the rows of a price file that have `COLUMN=VALUE`; repeatable")
	flags.StringVar(&tariff.PriceTimes, "price-times", "",
		"whether a price file's times are each period's `start|end`")
}

// loadOptions gives the flags as the library's options.
func (f *loadFlags) loadOptions(a *app) (milp.LoadOptions, error) {
	options := f.options
	set, errSet := parsePairs("--set", f.set)
	columns, errColumns := parsePairs("--column", f.columns)
	options.Warn, options.Set, options.Columns = a.warn, set, columns
	options.Tariff.PriceRows = strings.Join(f.priceRows, ",")
	return options, cmp.Or(errSet, errColumns)
}

func (f *loadFlags) instance(a *app, path string) (problems.Instance, error) {
	options, err := f.loadOptions(a)
	if err != nil {
		return nil, err
	}
	inst, err := milp.LoadWith(path, options)
	return inst, badInput(err)
}

// result reads a schedule of an instance, with what its file claims.
func (f *loadFlags) result(a *app, path string, inst problems.Instance) (*milp.Result, error) {
	options, err := f.loadOptions(a)
	if err != nil {
		return nil, err
	}
	result, err := milp.LoadResult(path, inst, options)
	return result, badInput(err)
}
