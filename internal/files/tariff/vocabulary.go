package tariff

// What headers call times, periods and their ends.
const (
	startPattern = "from(hour|time|date)?|(valid|hour|time|date)from|*start*|*begin*|von|ab|anfang*|fra|från|van|vanaf|" +
		"début|desde|inicio|inizio|dalle|od|alku*|alka*|algus|از|hb$"
	// endPattern shows a column to hold ends even if it stands alone, and toPattern only beside a column of starts.
	endPattern = "end|ends|ended|ending|he|end(time*|date*|zeit*|datum)|(interval|period|hour)end*|ende|" +
		"*(zeit|intervall)ende|slutt?(tid*)?|eind|einde|eindtijd|fin de|(heure|date|hora|fecha) (de )?fin|ora fine|" +
		"loppu*|päätty*"
	toPattern = "to(hour|time|date)?|(valid|hour|time|date)to|until|till?|tot|bis|fine?|hasta|até|alle|koniec|" +
		"lõpp|تا|do$"
	timePattern = "*time*|*date*|hours?|tz|zeit*|*zeit(en)?|datum|dato|data|fecha|horas?|horaires?|heures?|tid*|tijd*|" +
		"aika|czas"
	periodPattern = "*period*|*interval*|quarter*|viertelstunde|slot|block|sp|mtu|isp|ptu|min|minutes?|*コード"
	// These head the three columns of a date.
	yearKey  = "year|jahr|année|año|anno|år|jaar"
	monthKey = "month|monat|mois|mes|mese|månad|maand"
	dayKey   = "day|tag|jour|día|giorno|dag"
)

// What headers say of a column of times.
var (
	startWords, endWords, toWords = anyOf(startPattern), anyOf(endPattern), anyOf(toPattern)
	// endRemarks say in a title that times are ends.
	endRemarks = anyOf("(hour|interval|period|time)s? end(ing)?|ends? of (the |each )?(hour|interval|period)*")
	beginWords = anyOf("start*|begin*")
	// aboutTimes shows a header, or a line of a title, to speak of times.
	aboutTimes    = anyOf(timePattern)
	zoneWords     = anyOf("time ?zone*|tz*|zeitzone*|tids*on*|tijdzone|fuseau|huso|fuso|aikavyöhyke|strefa czas*")
	offsetWords   = anyOf("(utc|gmt|tz|time|timezone)?offset(h|hours)?")
	winterWords   = anyOf("est|cst|mst|pst")
	offsetWritten = anyOf("utc|gmt")
	localWords    = anyOf("local|locale|lokal*|ortszeit")
	// madeWords date the file, not its prices.
	madeWords = anyOf(
		"generated|created|update*|downloaded|exported|printed|retrieved|publish*|issued|modified|lastchanged|as of",
		"erstellt|exportiert|abgerufen|stand",
	)
	hourWords = anyOf(
		"hours?|hr|he|h|(delivery)?hour(ending|beginning)?|stunde|uhrzeit|heures?|horas?|ora|uur|time|timme|tunti|tund",
		"godz*|hodina|saat|час|ساعت|*时*|時|時間",
	)
	periodWords = anyOf(periodPattern)
	timeWords   = anyOf(timePattern, periodPattern, startPattern, endPattern, toPattern)
	// typeWords fill a second header that gives each column's type.
	typeWords = anyOf("string|number")
)

// What headers say of a column of numbers.
var (
	priceWords = anyOf(
		"*price*|rates?|unitrate|*tarif*|*preis*|*prix*|*prijs*|*precio*",
		"*pris|*priser|*priset|prezz*|preço*|preț|cen(a|y|e)|*hinta*|hind|kaina|fiyat*|ár|τιμή|цена|ціна|*قیمت*",
		"*价*|*価格*|*単価*|*プライス*|*가격*|harga",
	)
	// marketWords name a price, unless the header shows an amount.
	marketWords = anyOf("spot*|lmp|lbmp|rrp|smp|mcp|pun|pvpc|import|day ?ahead")
	// costWords and totalWords name a price, or else what the energy in another column cost.
	costWords  = anyOf("*cost*|charges?|*kost*|coût|betrag|montant|importe|belopp|beløp")
	totalWords = anyOf("total*|amount|sum|summe|gesamt*")
	// amountWords and labelWords yield to a word of price, as in "consumption price", and neverPrice does not.
	amountWords = anyOf(
		"wh|w|kw|mw|gw|*volum*|*consum*|usage|used|*demand*|load|quantity|qty|generation|production|flow|reading",
		"*verbrauch*|*menge|leistung|forbruk*|forbrug*|förbrukning*|*verbruik*|*kulutus*|tarbimine|consommation",
		"zużycie|wolumen|spotřeba|ilość|объем|потребление|مصرف|*量*",
	)
	labelWords = anyOf("%|id|ptid|nbr|nr|version", "(year|month|weekday|week)$")
	neverPrice = anyOf(
		"co 2|gco 2|carbon|emission*|intensity|temp|temperatur*|g per kwh|kg per mwh|(exchange|fx|heat|flow) rate",
		"(price|tariff?|rate) (id|code|area|zone|level|rank|band|period|type)$",
	)
	// partWords name a component of a price, and taxWords do unless a word of price stands beside them.
	partWords = anyOf(
		"*congestion*|loss|losses|mcc|mlc|mcl|mec|mce|component|system ?energy|markup|margin|surcharge|standing",
		"*umlage*|*aufschlag*|grundpreis|påslag|opslag|(vat|tax) rate", gridCharges,
	)
	// loneWords head the price where a file has no other numbers: a site may pay by the hour for the grid alone.
	loneWords = anyOf(gridCharges, `^(\( )?((spot|lmp) )?`+energy+`( \))?$`)
	taxWords  = anyOf(
		"vat|tax|taxes|levy|levies|mwst|ust|*steuer*|abgabe*|moms|mva|*avgift*|*afgift*|btw|*belasting*|tva|iva|alv",
	)
	// inclusionWords begin a remark on what a price includes.
	inclusionWords = anyOf(
		"inc|incl*|inkl*|ex|exc|excl*|exkl*|eks*|with|without|plus|net of|before|after|mit|ohne|zzgl|med|uten|utan|uden|met",
		"con|sin|hors|avec|sis",
	)
	exportWords = anyOf("*export*|feed ?in|*einspeis*|outgoing|teruglever*")
	// seriesWords head a column that tells whose price a row holds.
	seriesWords = anyOf("*area*|region*|*node*|country|location|settlement ?point*|bidding|bzn")
)

const (
	gridCharges = "(grid|network|distribution|transmission|delivery|capacity) (tariff?|charges?|costs?)|fees?|" +
		"(network|transmission) price|netzentgelt*|netznutzung*|nettleie|nettarif*|nätavgift*|peaje*|siirto*"
	energy     = "(kwh|mwh|gwh)"
	per        = "(per|pro|je|pr|par|por|al|za|за)"
	perEnergy  = "(" + per + " )?" + energy
	hardMoney  = `€|£|eur|euros?|usd|gbp|chf|aud|cad|nzd`
	wholeMoney = hardMoney + `|\p{Sc}|dollars?|pounds?|francs?|fr|kr|kron*|nok|sek|dkk|isk|pln|zł|czk|kč|huf|ft|ron|lei` +
		`|bgn|try|tl|uah|грн|rub|руб|jpy|yen|*円|cny|rmb|yuan|*元|krw|won|원|inr|rs|brl|mxn|clp|cop|ars|pen|zar|sgd|php` +
		`|myr|rm|thb|vnd|ils|aed|sar|irr|rials?|tomans?|ریال|تومان`
	// shortMinor are abbreviations of hundredths that have other meanings too.
	shortMinor = "ct|cts|ctm|ctvs?|snt|sent|sen|oren?|oere|gr|rp|hal|ban|krş|kop|коп|ст|ag"
)

// moneys tell the power of ten of the money in a unit. The first that fits counts.
var moneys = []money{
	// A fils is a hundredth in the Emirates and a thousandth in Kuwait.
	{words: anyOf("fils", per+` \d+ `+energy, "per kwh( .+)? per mwh|per mwh( .+)? per kwh"), doubtful: true},
	// Indonesia's Rp is not Switzerland's.
	{words: anyOf("idr|rupiah|harga")},
	{words: anyOf("pence|penny|pennies|gbx", "pp? "+perEnergy, `\( p( .+)? \)`), places: -2, zone: "Europe/London"},
	{places: -2, words: anyOf(
		"¢|(eur|euro|us)?cent(s|en|i|y|u|ov|ow|ai|imes?|imos?|avos?|esim(i|o))?|senti|sentti*|eurosent*|λεπτ*",
		"rappen|rapp|grosz*|haléř*|halier*|fillér|bani|stotink*|стотинк*|kuruş|kope(c)?ks?|копе(е|й)*|копій*|aurar",
		"paise|paisa|satang|fen|*(分|銭) per kwh|agor(a|ot)|halalas?|piast(re|er)s?|kobo",
	)},
	// Turkey's kr is the kuruş.
	{words: anyOf("(fiyat|bedel)*( .+)? kr per kwh"), places: -2},
	{words: anyOf("(mills?|*厘) "+perEnergy, "millimes?|baisas?|baizas?"), places: -3},
	{words: anyOf("(eur|euro|us|usd|au|aud|nz|za|nok|sek|dkk)?(c|s|h|" + shortMinor + ") " + perEnergy), places: -2},
	{words: anyOf("0 01 (" + wholeMoney + ") " + perEnergy), places: -2},
	{words: anyOf("(c|ct|cts|ctm|ctvs?|öre) ?(de |d )?(" + wholeMoney + ") (" + per + " )?kwh"), places: -2},
	{words: anyOf("(" + wholeMoney + ") " + perEnergy)},
	{words: anyOf(`\( (eur)?(c|`+shortMinor+`)( .+)? \)`, "c € \\)", "(eur)?cts?|snt|ore|oere", "(c|rp)$"), places: -2},
	{words: anyOf(wholeMoney)},
}

var (
	hardMoneyWords  = anyOf(hardMoney)
	energyWords     = anyOf(energy)
	perEnergyWords  = anyOf(per + ` (\d+ )?` + energy)
	wholeMoneyWords = anyOf(wholeMoney)
	unitIntroWords  = anyOf(`\(|in|i|en|w`)
	unitWords       = anyOf("*unit*|currency|uom|einheit|währung|unité|unidad|enhet|enhed|eenheid|valuta")
)
