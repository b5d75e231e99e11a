package experiment

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/report/figure"
)

// texts gives the header and the rows as text, through escape.
func (t Table) texts(escape func(string) string) [][]string {
	lines := [][]string{column(t.Header, escape)}
	for _, row := range t.Rows {
		lines = append(lines, column(row, func(cell any) string { return escape(cellText(cell)) }))
	}
	return lines
}

// alignments gives left for each column that holds words, and right for the others.
func (t Table) alignments(left, right string) []string {
	marks := slices.Repeat([]string{right}, len(t.Header))
	for _, row := range t.Rows {
		for i, cell := range row {
			if _, isText := cell.(string); isText {
				marks[i] = left
			}
		}
	}
	return marks
}

func writeText(w io.Writer, t Table) error {
	lines, widths := t.texts(figure.Printable), make([]int, len(t.Header))
	for _, line := range lines {
		for i, text := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(text))
		}
	}
	out, layouts := []string{t.Title}, t.alignments("%-*s", "%*s")
	for _, line := range lines {
		for i := range line {
			line[i] = fmt.Sprintf(layouts[i], widths[i], line[i])
		}
		out = append(out, strings.TrimRight(strings.Join(line, "  "), " "))
	}
	_, err := fmt.Fprintln(w, figure.Printable(strings.Join(append(out, t.Notes...), "\n")))
	return err
}

func writeCSV(w io.Writer, t Table) error {
	var sheet grid.Grid
	sheet.Append(grid.Literals(t.Header...)...)
	for _, row := range t.Rows {
		cells := make([]grid.Cell, len(row))
		for i, cell := range row {
			switch cell := cell.(type) {
			case string:
				cells[i] = grid.Literal(cell)
			case int:
				cells[i] = grid.Numeric(float64(cell))
			case float64:
				cells[i] = grid.Numeric(cell)
			}
		}
		sheet.Append(cells...)
	}
	return grid.WriteCSV(w, sheet)
}

func writeMarkdown(w io.Writer, t Table) error {
	escape := strings.NewReplacer(
		`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "<", "&lt;", "&", "&amp;",
	).Replace
	out := []string{"**" + escape(t.Title) + "**", ""}
	for _, line := range slices.Insert(t.texts(escape), 1, t.alignments("---", "---:")) {
		out = append(out, "| "+strings.Join(line, " | ")+" |")
	}
	for _, note := range t.Notes {
		out = append(out, "", escape(note))
	}
	_, err := fmt.Fprintln(w, strings.Join(out, "\n"))
	return err
}

func writeLaTeX(w io.Writer, t Table) error {
	escape := strings.NewReplacer(
		`\`, `\textbackslash{}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`,
		"{", `\{`, "}", `\}`, "[", "{[}", "*", "{*}",
		"~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	).Replace
	out := []string{
		`\begin{table}`, `\centering`,
		`\caption{` + escape(strings.Join(append([]string{t.Title + "."}, t.Notes...), " ")) + "}",
		`\begin{tabular}{` + strings.Join(t.alignments("l", "r"), "") + "}",
	}
	for i, line := range t.texts(escape) {
		if i <= 1 {
			out = append(out, `\hline`)
		}
		out = append(out, strings.Join(line, " & ")+` \\`)
	}
	_, err := fmt.Fprintln(w, strings.Join(append(out, `\hline`, `\end{tabular}`, `\end{table}`), "\n"))
	return err
}
