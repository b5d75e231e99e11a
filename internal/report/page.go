package report

import (
	"embed"
	"html/template"
	"io"
	"regexp"
	"slices"
	"strings"

	"example.com/milp/internal/report/review"
	"example.com/milp/problems"
)

//go:embed page
var pageFiles embed.FS

// These keep the page of a large plan quick. The workbook has no such limits.
const (
	mostLateOnTop = 8
	mostChains    = 200
	// mostRowsOpen is the longest list that is open at first.
	mostRowsOpen = 60
	// mostTasksStill are drawn for a reader without JavaScript.
	mostTasksStill = 2000
)

// page is what the template shows.
type page struct {
	Title, Problem, Scope, Provenance string
	Headline, Sentence                string
	Notes, Warnings, Clashes          []string
	Metrics, Changes                  []review.Answer
	Answers, Measures                 [][]review.Answer // of each plan
	// Late has the worst of LateCount orders.
	Late      table
	LateCount int
	Delays    []delay
	Tables    []table
	// The pictures are our own SVG, in which users' text is escaped already.
	Front, Gantt, Convergence template.HTML
	Chart                     *chart
	Legend                    []string
}

// table is a list with its cells in words.
type table struct {
	Title   string
	Columns []string
	Rows    []tableRow
	Open    bool
}

type tableRow struct {
	Cells []tableCell
	Alarm bool
}

type tableCell struct{ Text, Class string }

// delay is a late order's chain in words.
type delay struct {
	Order, Lateness, Due, Reason string
	Links                        []link
}

type link struct{ Place, Time, Story string }

// WriteHTML writes one page that needs no other file and no network.
func WriteHTML(w io.Writer, r Report) error {
	layout, err := template.New("page.html").Funcs(template.FuncMap{
		"style":    asset[template.CSS],
		"script":   asset[template.JS],
		"unbroken": unbroken,
	}).ParseFS(pageFiles, "page/page.html")
	if err != nil {
		return err
	}
	reviews, err := r.reviews()
	if err != nil {
		return err
	}
	p := newPage(r)
	if len(reviews) > 0 && len(reviews[0].Tasks) > 0 {
		p.addPlans(r, reviews)
	}
	return layout.Execute(w, p)
}

func asset[T ~string](name string) (T, error) {
	content, err := pageFiles.ReadFile("page/" + name)
	return T(content), err
}

var figureAndUnit = regexp.MustCompile(`\d (d|h|min|s|kWh?)\b( \d+ (h|min)\b)?`)

// unbroken keeps each figure on one line with its unit.
func unbroken(text string) string {
	return figureAndUnit.ReplaceAllStringFunc(text, strings.NewReplacer(" ", "\u00a0").Replace)
}

func newPage(r Report) *page {
	p := &page{Title: r.Instance.Title(), Problem: r.Instance.Problem(), Warnings: r.Warnings}
	p.Notes = slices.DeleteFunc(slices.Clone(r.Notes), func(note string) bool { return slices.Contains(r.Warnings, note) })
	if r.Front != nil {
		p.Headline, p.Sentence = frontVerdict(r)
		p.Provenance = provenance(r.Front.Method, r.Front.Seconds, "") + credit("front", r.Front.ProvenBy)
		p.Front, p.Metrics = template.HTML(drawFront(r).finish()), metrics(r.Front.Metrics)
	} else {
		plan := r.Plans[0]
		p.Headline, p.Sentence = verdict(plan)
		p.Provenance = provenance(plan.Method, plan.Seconds, plan.StopReason) + credit(whatIsProven(plan), plan.ProvenBy)
		p.Convergence, p.Clashes = template.HTML(drawConvergence(plan)), plan.clashes()
	}
	if len(r.Plans) == 0 || len(r.Plans[0].Schedule) == 0 {
		// Why there is no schedule comes before how the files were read.
		read := problems.SourceOf(r.Instance).Notes
		slices.SortStableFunc(p.Notes, func(a, b string) int { return slices.Index(read, a) - slices.Index(read, b) })
		p.Measures = append(p.Measures, priceCards(r.Instance))
	}
	if len(r.Warnings) > 0 {
		p.Headline, p.Sentence = qualified(p.Headline, p.Sentence)
	}
	return p
}

func (p *page) addPlans(r Report, reviews []*review.Review) {
	for i, plan := range r.Plans {
		p.Answers = append(p.Answers, answers(reviews[i], plan))
		p.Measures = append(p.Measures, append(measures(reviews[i], plan, r.Front == nil), priceCards(r.Instance)...))
	}
	v := reviews[0]
	p.Scope, p.Chart = scope(v), newChart(r.Plans, reviews)
	p.Legend, p.Changes = p.Chart.legend(), v.Changes(r.Replan)
	if len(v.Tasks) <= mostTasksStill {
		p.Gantt = template.HTML(drawGantt(p.Chart, p.Title, "").finish())
	}
	if r.Front != nil {
		return
	}
	delays := v.Delays()
	p.Late, p.LateCount = newTable(v.Clock, v.LateList(mostLateOnTop)), len(delays)
	for i, order := range v.Late[:min(len(delays), mostChains)] {
		d := delay{order.Name, v.Length(order.Lateness()), v.Text(review.Due(order.Window.Latest)), delays[i].Reason, nil}
		for _, l := range delays[i].Chain {
			d.Links = append(d.Links, link{l.Place(order), v.Span(l.Task.Start, l.Task.End), l.Story})
		}
		p.Delays = append(p.Delays, d)
	}
	for _, list := range append(v.ChangeLists(r.Replan), v.OrderList(false), v.LoadList()) {
		if len(list.Rows) > 0 {
			p.Tables = append(p.Tables, newTable(v.Clock, list))
		}
	}
}

func newTable(clock review.Clock, list review.List) table {
	const longestPhrase = 30 // characters; a longer text may wrap
	t := table{
		Title: strings.ToUpper(list.Title[:1]) + list.Title[1:], Columns: list.Columns, Open: len(list.Rows) <= mostRowsOpen,
	}
	for _, row := range list.Rows {
		cells := make([]tableCell, len(row.Cells))
		for i, cell := range row.Cells {
			cells[i].Text = clock.Text(cell)
			switch cell.(type) {
			case review.Length:
				if row.Alarm {
					cells[i].Class = "off"
				}
			case string:
				if len(cells[i].Text) > longestPhrase {
					cells[i].Class = "prose"
				} else if i > 0 && strings.Contains(cells[i].Text, " ") {
					cells[i].Class = "words"
				}
			}
		}
		t.Rows = append(t.Rows, tableRow{cells, row.Alarm})
	}
	return t
}
