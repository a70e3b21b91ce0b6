package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/irconv/irconv/convert"
)

// console shows warnings and progress on standard error, without one overwriting the other.
type console struct {
	mutex    sync.Mutex
	started  time.Time
	bar      *progressbar.ProgressBar
	warnings []string
}

// barDelay keeps the bar from flashing up in a short run.
const barDelay = 200 * time.Millisecond

// console returns the options, wired to a new console.
func (f *flags) console() (*console, convert.Options) {
	c, o := &console{started: time.Now(), warnings: []string{}}, f.options
	o.Warn = c.warn
	if !f.quiet && term.IsTerminal(int(os.Stderr.Fd())) {
		o.Progress = c.progress
	}
	return c, o
}

func (c *console) warn(message string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.clear()
	c.warnings = append(c.warnings, message)
	fmt.Fprintf(os.Stderr, "irconv: warning: %s\n", printable(message))
}

func (c *console) progress(p convert.Progress) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if time.Since(c.started) < barDelay {
		return
	}
	if p.Total < p.Bytes { // a stream, or an archive whose members lie beside it
		p.Total = -1
	}
	if c.bar == nil || c.bar.GetMax64() != p.Total && p.Total < 0 && c.bar.GetMax64() > 200 {
		c.clear()
		c.bar = progressbar.NewOptions64(p.Total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionShowBytes(true),
			progressbar.OptionSetWidth(20), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish(),
			progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionShowCount())
	}
	_ = c.bar.Set64(p.Bytes) // a terminal that fails is no reason to stop
}

// clear takes the bar off the screen. Call it before printing anything else.
func (c *console) clear() {
	if c.bar != nil {
		_ = c.bar.Clear()
	}
}
