package tariff

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// twoHours is a file whose rows both hold the given cells.
func twoHours(headers, cells string) string {
	return "start;" + headers + "\n2025-07-14 00:00;" + cells + "\n2025-07-14 01:00;" + cells + "\n"
}

func TestUnitsHoweverSpelt(t *testing.T) {
	for want, headers := range map[float64][]string{
		2: {
			"price", "EUR/kWh", "Price (kWh)", "Tariff C", "Tariff C (€/kWh)", "Zone C EUR/kWh", "C$/kWh", "S$/kWh", "kr/kWh",
			"zł/kWh", "GBP/kWh", "Harga (Rp/kWh)", "Central price ($/kWh)", "CT price ($/kWh)", "円/kWh", "Цена, руб/кВт·ч",
			"Iron ore plant (USD/kWh)", "Rs./kWh", "R$/kWh", "Price per kilowatt-hour", "Prices (EUR/kWh)",
			"incl. VAT", "inkl. MwSt", "lmp_kwh", "Price (p.u.)", "Price (S/kWh)", "Carbon-adjusted price",
		},
		0.02: {
			"ct/kWh", "Ct./kWh", "c/kWh", "C/KWH", "¢/kWh", "c€/kWh", "€c/kWh", "€ct/kWh", "ct€/kWh", "cEUR/kWh", "EURc/kWh",
			"EUR ct/kWh", "ct EUR/kWh", "Eurocent pro kWh", "Euro-Cent/kWh", "US cents per kWh", "USc/kWh", "price_ct_kwh",
			"priceCtPerKwh", "price_cents", "Preis [ct]", "Preis (ct brutto/kWh)", "Preis in Cent je Kilowattstunde",
			"centimes d'euro/kWh", "cts €/kWh", "céntimos/kWh", "cêntimos/kWh", "centesimi/kWh", "centavos/kWh", "Rp./kWh",
			"Rappen/kWh", "öre/kWh", "øre/kWh", "Øre pr. kWh", "oere/kWh", "Pris (öre inkl. moms)", "snt/kWh", "senttiä/kWh",
			"s/kWh", "senti/kWh", "centai/kWh", "gr/kWh", "groszy/kWh", "hal./kWh", "haléřů/kWh", "fillér/kWh", "bani/kWh",
			"kuruş/kWh", "коп./кВт·ч", "p/kWh", "GBp/kWh", "Rate (p)", "pence per kWh", "p_per_kwh", "paise/kWh", "sen/kWh",
			"satang/kWh", "分/千瓦时", "λεπτά/kWh", "Price incl. VAT (c/kWh)", "NOK øre/kWh", "stotinki/kWh", "Price (ct/kW h)",
			"p/unit", "eurosenti/kWh", "欧分/kWh", "Birim fiyat (kr/kWh)", "øre/kWt", "price_c",
			"ören/kWh", "pennies/kWh", "ppkwh", "Cena (h/kWh)", "Price (0.01 EUR/kWh)",
		},
		0.002: {
			"EUR/MWh", "€ / MWh", "$/MWHr", "EUR/MWhe", "price_eur_mwh", "EURMWH", "GR price (EUR/MWh)", "Price (EUR/MW)",
			"DollarsPerMegawattHour", "грн/МВт·год", "元/兆瓦时", "mills/kWh", "LMP", "PLN/MWh", "Zone P £/MWh",
			"厘/千瓦时", "Price (EUR/MWh, EUR/tCO2)",
		},
	} {
		for _, header := range headers {
			if got, err := read(twoHours(header, "2"), Request{}); err != nil || got.Periods[0].Price != want {
				t.Errorf("%s: got %s, %v; want %v", header, summary(got), err, want)
			}
		}
	}
}

func TestUnitFlagOutranksTheFile(t *testing.T) {
	for flag, want := range map[string]float64{"MWh": 0.002, "kwh": 2, "ct/kWh": 0.02, "p/kWh": 0.02, "EUR/MWh": 0.002} {
		got, err := read(twoHours("fils/MWh", "2"), Request{PriceUnit: flag})
		if err != nil || got.Periods[0].Price != want {
			t.Errorf("%s: got %s, %v; want %v", flag, summary(got), err, want)
		}
	}
}

func TestNeverAnAmountOrAComponent(t *testing.T) {
	lone := []string{"kWh", "Grid fee (ct/kWh)", "Netzentgelt (ct/kWh)", "Nettleie (øre/kWh)"}
	for _, other := range append([]string{
		"Volume (MWh)", "Consumption", "Forbruk (kWh)", "Verbrauch in kWh", "Kulutus kWh", "Fogyasztás (kWh)",
		"Load (MW)", "TOTALDEMAND", "Energy (kWh)", "Amount (kWh)", "Congestion price ($/MWh)", "marginal_loss_price",
		"Energy Component ($/MWh)", "VAT (ct/kWh)",
		"MwSt (ct/kWh)",
		"VAT rate", "Exchange rate", "CO2 (g/kWh)", "Temperature", "Price level", "Import (kWh)", "Total consumption",
		"Spot volume (MWh)", "Energiebelasting (€/kWh)",
	}, lone...) {
		for _, header := range []string{"Price", "SE3", "Pris (kr)"} {
			got, err := read(twoHours(other+";"+header, "7;2"), Request{})
			if err != nil || got.Periods[0].Price != 2 {
				t.Errorf("%s beside %s: got %s, %v", other, header, summary(got), err)
			}
		}
		got, err := read(twoHours(other, "1"), Request{})
		if said := fmt.Sprint(got.Assumptions, err); slices.Contains(lone, other) != (err == nil) ||
			!strings.Contains(said, "--price-column") && !strings.Contains(said, "has no other") {
			t.Errorf("%s alone: got %s", other, said)
		}
		if _, err := read(twoHours(other, "1"), Request{PriceColumn: "2"}); err != nil {
			t.Errorf("%s by the flag: %v", other, err)
		}
	}
}

func TestPricesWithOtherWordsInTheirNames(t *testing.T) {
	for _, header := range []string{
		"Consumption price", "Verbrauchspreis", "Volume weighted price", "Price incl. grid fees and VAT", "Price ex VAT",
		"Preis inkl. Netzentgelt", "Total price", "Usage rate", "Hourly price", "Day-ahead", "cost per kWh", "Grid price",
		"Hinta (ALV 25,5 %)", "Price (VAT included)", "Import price", "Price no VAT", "Price + fees", "Loss adjusted price",
	} {
		got, err := read(twoHours("Consumption (kWh);Cost (EUR);"+header, "7;14;2"), Request{})
		if err != nil || got.Periods[0].Price != 2 {
			t.Errorf("%s: got %s, %v", header, summary(got), err)
		}
	}
}
