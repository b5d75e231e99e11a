package report

import (
	"embed"
	"html/template"
	"io"
	"slices"
)

//go:embed page
var pageFiles embed.FS

// page is what the template shows.
type page struct {
	Title, Problem, Provenance string
	Headline, Sentence         string
	Notes, Warnings            []string
	Metrics                    []card
	Cards                      [][]card // of each plan
	// The pictures are our own SVG, in which users' text is escaped already.
	Front, Gantt, Convergence template.HTML
	Chart                     *chart
}

// WriteHTML writes one page that needs no other file and no network.
func WriteHTML(w io.Writer, r Report) error {
	layout, err := template.New("page.html").Funcs(template.FuncMap{
		"style":  asset[template.CSS],
		"script": asset[template.JS],
	}).ParseFS(pageFiles, "page/page.html")
	if err != nil {
		return err
	}
	return layout.Execute(w, newPage(r))
}

func asset[T ~string](name string) (T, error) {
	content, err := pageFiles.ReadFile("page/" + name)
	return T(content), err
}

func newPage(r Report) page {
	p := page{Title: r.Instance.Title(), Problem: r.Instance.Problem(), Warnings: r.Warnings}
	p.Notes = slices.DeleteFunc(slices.Clone(r.Notes), func(note string) bool { return slices.Contains(r.Warnings, note) })
	if r.Front != nil {
		p.Headline, p.Sentence = frontVerdict(r)
		p.Provenance = provenance(r.Front.Method, r.Front.Seconds, "") + credit("front", r.Front.ProvenBy)
		p.Front, p.Metrics = template.HTML(drawFront(r).finish()), termCards(r.Front.Metrics)
	} else {
		plan := r.Plans[0]
		p.Headline, p.Sentence = verdict(plan)
		p.Provenance = provenance(plan.Method, plan.Seconds, plan.StopReason) + credit(whatIsProven(plan), plan.ProvenBy)
		p.Convergence = template.HTML(drawConvergence(plan))
	}
	if len(r.Warnings) > 0 {
		p.Headline, p.Sentence = qualified(p.Headline, p.Sentence)
	}
	prices := priceCards(r.Instance)
	if len(r.Plans) == 0 || len(r.Plans[0].Schedule) == 0 {
		if prices != nil {
			p.Cards = [][]card{prices}
		}
		return p
	}
	for _, plan := range r.Plans {
		p.Cards = append(p.Cards, append(cards(r.Instance, plan, r.Front == nil), prices...))
	}
	p.Chart = newChart(r)
	p.Gantt = template.HTML(drawGantt(p.Chart, p.Title, "").finish())
	return p
}
