package report_test

import (
	"context"
	"encoding/xml"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"example.com/milp"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

func awkwardNames() []string {
	return []string{
		"<script>window.hacked=1</script>", "=1+1", "سفارش ۱", `"><img src=x onerror="window.hacked=1">`, "007",
	}
}

func awkwardShop() *tou.Instance {
	shop := &tou.Instance{
		Name: "</title><script>window.hacked=1</script>", Start: "2026-03-02T22:00:00+01:00",
		Tariff: []tou.Period{{Length: 2, Price: 0.3}, {Length: 10, Price: 0.1}},
	}
	for _, name := range awkwardNames() {
		shop.Operations = append(shop.Operations, tou.Operation{Job: name, Machine: "<b>&", Time: 2, Power: 10})
	}
	return shop
}

func quickly() milp.Options { return milp.Options{Method: "search", Iterations: 1, Threads: 1} }

func save(t *testing.T, inst problems.Instance, extension string) (string, *milp.Result) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "plan"+extension)
	result, err := milp.Solve(t.Context(), inst, quickly())
	if err == nil {
		err = milp.SaveResult(path, inst, result)
	}
	if err != nil {
		t.Fatal(err)
	}
	return path, result
}

func TestThePictureIsWellFormedAndKeepsNamesAsText(t *testing.T) {
	path, _ := save(t, awkwardShop(), ".svg")
	data, _ := os.ReadFile(path)
	var picture struct {
		Titles []string `xml:"rect>title"`
	}
	if err := xml.Unmarshal(data, &picture); err != nil {
		t.Fatal(err)
	}
	got, want := slices.Sorted(slices.Values(picture.Titles)), slices.Sorted(slices.Values(awkwardNames()))
	if !slices.Equal(got, want) {
		t.Errorf("the bars are titled %q", got)
	}
}

// browser is one tab of headless Chromium.
type browser struct {
	ctx context.Context

	mu       sync.Mutex
	problems []string
}

func newBrowser(t *testing.T) *browser {
	t.Helper()
	at := slices.IndexFunc(chromiumNames(), func(name string) bool { _, err := exec.LookPath(name); return err == nil })
	if at < 0 && os.Getenv("CI") != "" {
		t.Fatal("CI needs Chromium")
	} else if at < 0 {
		t.Skip("no Chromium on the PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(chromiumNames()[at]),
		chromedp.WindowSize(1280, 1400),
		chromedp.DisableGPU, chromedp.WSURLReadTimeout(2*time.Minute), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, cancel := context.WithTimeout(context.Background(), 4*time.Minute)
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); closeBrowser(); cancel() })
	b := &browser{ctx: ctx}
	err := chromedp.Listen(ctx, func(event any) {
		b.mu.Lock()
		defer b.mu.Unlock()
		switch event := event.(type) {
		case *runtime.EventExceptionThrown:
			b.problems = append(b.problems, fmt.Sprintf("%+v", event.ExceptionDetails.Exception))
		case *network.EventRequestWillBeSent:
			if !strings.HasSuffix(event.Request.URL, "plan.html") {
				b.problems = append(b.problems, "the page asked for "+event.Request.URL)
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func chromiumNames() []string { return []string{"chromium", "chromium-browser", "google-chrome"} }

func (b *browser) do(t *testing.T, actions ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	err := chromedp.Do(b.ctx, actions...)
	b.mu.Lock()
	defer b.mu.Unlock()
	if err != nil || len(b.problems) > 0 {
		t.Fatal(err, b.problems)
	}
}

func (b *browser) eval(t *testing.T, expression string) string {
	t.Helper()
	text, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func (b *browser) want(t *testing.T, expression string, want any) {
	t.Helper()
	if got := b.eval(t, expression); got != fmt.Sprint(want) {
		t.Errorf("%s is %q, want %q", expression, got, fmt.Sprint(want))
	}
}

const (
	barCount = `frame.drawn.length`
	// machineRows are those of the work lists, in which a task stands once more if it has a worker.
	machineRows = `[...document.querySelectorAll("#work details")]
		.filter((list) => !list.querySelector("small").textContent.startsWith("worker"))
		.flatMap((list) => [...list.querySelectorAll("tbody tr")])`
)

// column gives the cells under a heading in those rows.
func column(heading string) string {
	return machineRows + `.map((row) => row.cells[[...row.closest("table").tHead.lastChild.cells]
		.findIndex((cell) => cell.textContent === "` + heading + `")]?.textContent)`
}

func TestThePageInABrowser(t *testing.T) {
	b := newBrowser(t)
	for _, problem := range milp.Problems() {
		t.Run(problem.Name, func(t *testing.T) { testEveryViewShowsEveryTask(t, b, problem.Name) })
	}
	t.Run("names", func(t *testing.T) { testNamesHoverAndZoom(t, b) })
	t.Run("week", func(t *testing.T) { testAWeek(t, b) })
	t.Run("clashes", func(t *testing.T) { testClashes(t, b) })
	t.Run("front", func(t *testing.T) { testPickingAPoint(t, b) })
}

func testEveryViewShowsEveryTask(t *testing.T, b *browser, problem string) {
	inst, err := milp.Generate(problem, map[string]string{"jobs": "10"})
	if err != nil {
		t.Fatal(err)
	}
	path, result := save(t, inst, ".html")
	b.do(t, chromedp.Navigate("file://"+path))
	b.want(t, machineRows+".length", len(result.Schedule))
	views := b.eval(t, `[...document.querySelectorAll("#views button")].map((b) => b.value)`)
	b.do(t, chromedp.Evaluate[chromedp.Void](`byId("zoom-all").click()`))
	for view := range strings.SplitSeq(views, ",") {
		b.do(t, chromedp.Click(chromedp.CSS(`#views button[value="`+view+`"]`)))
		b.want(t, `document.querySelector("#gantt svg").ariaLabel`, "Gantt chart by "+view)
		b.want(t, barCount, len(slices.DeleteFunc(slices.Clone(result.Schedule), func(task problems.Task) bool {
			return view == "worker" && task.Worker == ""
		})))
	}
}

func testNamesHoverAndZoom(t *testing.T, b *browser) {
	shop := awkwardShop()
	path, _ := save(t, shop, ".html")
	b.do(t, chromedp.Navigate("file://"+path))
	b.want(t, `document.querySelector("h1").textContent`, shop.Name)
	names := slices.Sorted(slices.Values(awkwardNames()))
	b.want(t, column("order")+".sort()", strings.Join(names, ","))
	// Waiting out the dear two hours saves 2 h × 10 kW × 0.2 of 14.
	b.want(t, `document.querySelector(".cards").textContent.includes("4 (28.6 %)")`, true)

	const firstBar = `(({ x, y }) => [x + frame.x(2), y + frame.top])(holder.getBoundingClientRect())`
	corner, err := chromedp.Run(b.ctx, chromedp.Evaluate[[2]float64](firstBar))
	if err != nil {
		t.Fatal(err)
	}
	b.do(t, chromedp.MouseEvent("mouseMoved", corner[0]+9, corner[1]+9))
	b.want(t, `!tip.hidden && tip.textContent.includes("<b>&") && tip.textContent.includes("Tue 3 Mar 00:00")`, true)

	b.do(t, chromedp.Click(chromedp.CSS("#zoom-in")))
	b.want(t, barCount, 4) // hours 3 to 9 touch all but the last job
	b.do(t, chromedp.Click(chromedp.CSS("#zoom-all")))
	b.want(t, barCount, 5)
	b.want(t, "window.hacked", "undefined")
}

func testPickingAPoint(t *testing.T, b *browser) {
	inst, err := milp.Generate("multiroute", map[string]string{"jobs": "8"})
	if err != nil {
		t.Fatal(err)
	}
	front, err := milp.Pareto(t.Context(), inst, milp.FrontOptions{Options: quickly(), Points: 3})
	if err != nil || len(front.Points) < 2 {
		t.Fatal(front, err)
	}
	path, last := filepath.Join(t.TempDir(), "plan.html"), len(front.Points)-1
	if err := milp.SaveFront(path, inst, front); err != nil {
		t.Fatal(err)
	}
	b.do(t, chromedp.Navigate("file://"+path), chromedp.Click(chromedp.CSS(fmt.Sprintf(`.point[data-plan="%d"]`, last))))
	b.want(t, "Math.max(..."+column("end")+")", front.Points[last].Schedule.Makespan())
	b.want(t, barCount, len(front.Points[last].Schedule))
}

func TestTheAxisSkipsTheHourThatTheClocksSkip(t *testing.T) {
	shop := awkwardShop()
	shop.Start, shop.TimeZone = "2026-03-28T22:00:00+01:00", "Europe/Berlin"
	path, _ := save(t, shop, ".svg")
	data, _ := os.ReadFile(path)
	// Twelve hours from 22:00 end at 11:00.
	picture := string(data)
	if strings.Contains(picture, ">02:00<") || !strings.Contains(picture, ">03:00<") ||
		!strings.Contains(picture, ">11:00<") {
		t.Errorf("the axis is wrong:\n%s", picture)
	}
}
