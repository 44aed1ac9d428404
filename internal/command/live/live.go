// Package live keeps one line on a terminal up to date while a solve runs.
package live

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/dustin/go-humanize"
	"golang.org/x/term"

	"github.com/monoidgen/monoidgen/solvers"
)

const (
	quiet   = 500 * time.Millisecond // A run that ends within this shows nothing.
	refresh = 200 * time.Millisecond
)

// Line shows the time, phase, best value, bound and memory of a run. The nil
// Line shows nothing.
type Line struct {
	w       io.Writer
	columns func() int
	started time.Time

	mu       sync.Mutex
	progress solvers.Progress[string]
	timer    *time.Timer // nil once stopped
	shown    int         // the columns in use
}

// Start starts a line on w, or returns nil if w is not a terminal.
func Start(w io.Writer, started time.Time) *Line {
	f, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return start(w, started, func() int {
		if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns > 0 {
			return columns
		}
		return 80
	})
}

func start(w io.Writer, started time.Time, columns func() int) *Line {
	l := &Line{w: w, columns: columns, started: started, progress: solvers.Progress[string]{Phase: "reading"}}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.timer = time.AfterFunc(quiet, l.draw)
	return l
}

// Update sets what the line shows next.
func (l *Line) Update(p solvers.Progress[string]) {
	if l != nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.progress = p
	}
}

// Write writes whole lines of text above the line. l must not be nil.
func (l *Line) Write(text []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.erase()
	return l.w.Write(text)
}

// Stop erases the line for good.
func (l *Line) Stop() {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.timer != nil {
		l.timer.Stop()
		l.timer = nil
		l.erase()
	}
}

// erase overwrites with spaces, which every terminal understands.
func (l *Line) erase() {
	if l.shown > 0 {
		fmt.Fprintf(l.w, "\r%s\r", strings.Repeat(" ", l.shown))
		l.shown = 0
	}
}

func (l *Line) draw() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.timer == nil {
		return
	}
	p, room := &l.progress, l.columns()-1 // Writing in the last column would wrap.
	text := []rune(fmt.Sprintf("%.1fs  %s  best %s  bound %s  %s", time.Since(l.started).Seconds(),
		humanize.IBytes(memory()), summary(p.Best), summary(p.Bound), p.Phase))
	text = text[:min(len(text), room)]
	fmt.Fprintf(l.w, "\r%-*s", min(l.shown, room), string(text))
	l.shown = len(text)
	l.timer.Reset(refresh)
}

// summary shortens a set of literals.
func summary(values []string) string {
	switch len(values) {
	case 0:
		return "none"
	case 1:
		return strings.ReplaceAll(values[0], `"`, "")
	}
	return fmt.Sprintf("%d points", len(values))
}

// memory returns the bytes that the Go runtime holds. Package runtime/metrics
// would slow the start of every run.
func memory() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.Sys - stats.HeapReleased
}
