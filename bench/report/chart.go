package main

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"strconv"
)

// chart is panels of horizontal bars. Each panel has its own scale from zero, and its first bar stands out.
type chart struct {
	title  string
	panels []panel
}

type panel struct {
	title string
	bars  []bar
}

type bar struct {
	label string
	value float64
}

const (
	panelsAcross = 3
	panelWidth   = 290
	labelWidth   = 92
	longestBar   = 145
	lineHeight   = 18
	titleHeight  = 36
)

func (c chart) svg() []byte {
	var body bytes.Buffer
	bottom := titleHeight
	for i, p := range c.panels {
		height := (len(p.bars) + 2) * lineHeight
		top := titleHeight + i/panelsAcross*height
		fmt.Fprintf(&body, "<g transform=\"translate(%d %d)\">\n", i%panelsAcross*panelWidth, top)
		p.draw(&body)
		body.WriteString("</g>\n")
		bottom = top + height
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12" fill="#222">
<rect width="100%%" height="100%%" fill="#fff"/>
<text x="12" y="22" font-size="15" font-weight="bold">%s</text>
%s</svg>
`, panelsAcross*panelWidth, bottom, html.EscapeString(c.title), &body)
}

func (p panel) draw(out *bytes.Buffer) {
	largest := 0.0
	for _, b := range p.bars {
		largest = max(largest, b.value)
	}
	fmt.Fprintf(out, "<text x=\"%d\" y=\"13\" font-weight=\"bold\">%s</text>\n", labelWidth, html.EscapeString(p.title))
	for i, b := range p.bars {
		y, length, colour := (i+1)*lineHeight, max(b.value/largest*longestBar, 1), "#4477aa"
		if i == 0 {
			colour = "#ee7733"
		}
		fmt.Fprintf(out, `<text x="%d" y="%d" text-anchor="end">%s</text>`, labelWidth-6, y+11, html.EscapeString(b.label))
		fmt.Fprintf(out, `<rect x="%d" y="%d" width="%.1f" height="14" fill="%s"/>`, labelWidth, y, length, colour)
		fmt.Fprintf(out, "<text x=\"%.1f\" y=\"%d\">%s</text>\n", labelWidth+length+4, y+11, rounded(b.value))
	}
}

// rounded keeps two digits of a small number, and all before the point of a large one.
func rounded(value float64) string {
	return strconv.FormatFloat(value, 'f', min(max(1-int(math.Floor(math.Log10(value))), 0), 4), 64)
}
