// Package scan splits a stream of text into words and numbers, without
// allocating.
package scan

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/monoidgen/monoidgen/internal/content"
)

// MaxWord bounds the length of a word in bytes.
const MaxWord = 1 << 12

const bufferSize = 1 << 15

type class uint8

const (
	letter class = iota
	blank
	mark   // ends a word, and is left for the parser
	opener // may start a comment
)

// Scanner reads words. A method that returns false has consumed only blanks
// and comments, and [Scanner.Unexpected] then explains. After a read error the
// input seems to end, and every error that the scanner makes is that one.
type Scanner struct {
	buf   []byte
	pos   int
	class [256]class

	file string
	r    io.Reader
	err  error // io.EOF once the input has ended

	line    int  // the line of buf[counted]
	counted int  // how much of buf is counted in line
	before  byte // the byte before buf[0]
	last    int  // once only blanks are left, the line of the last word
}

// New returns a scanner whose words are separated by white space and the bytes
// in blanks, and also end at the bytes in marks.
func New(file string, r io.Reader, blanks, marks string) *Scanner {
	s := &Scanner{buf: make([]byte, 0, bufferSize), file: file, r: r, line: 1, before: '\n'}
	for _, c := range []byte(" \t\n\r\v\f" + blanks) {
		s.class[c] = blank
	}
	for _, c := range []byte(marks) {
		s.class[c] = mark
	}
	return s
}

// fill makes sure that the buffer holds more than a word, or all that is left.
func (s *Scanner) fill() {
	if len(s.buf)-s.pos > MaxWord || s.err != nil {
		return
	}
	s.Line()
	if s.pos > 0 {
		s.before = s.buf[s.pos-1]
	}
	s.buf = s.buf[:copy(s.buf[:cap(s.buf)], s.buf[s.pos:])]
	s.pos, s.counted = 0, 0
	for len(s.buf) <= MaxWord && s.err == nil {
		var n int
		n, s.err = s.r.Read(s.buf[len(s.buf):cap(s.buf)])
		s.buf = s.buf[:len(s.buf)+n]
	}
}

// Line returns the number of the current line, or at the end of the input that
// of the last word.
func (s *Scanner) Line() int {
	s.line += bytes.Count(s.buf[s.counted:s.pos], []byte{'\n'})
	s.counted = s.pos
	if s.last > 0 {
		return s.last
	}
	return s.line
}

// Peek skips blanks and comments, and returns the next byte, or false at the end.
func (s *Scanner) Peek() (byte, bool) {
	buf, i := s.buf, s.pos
	for i < len(buf) && s.class[buf[i]] == blank {
		i++
	}
	if (len(buf)-i > MaxWord || i < len(buf) && s.err != nil) && s.class[buf[i]] != opener {
		s.pos = i
		return buf[i], true
	}
	return s.peekAcross()
}

func (s *Scanner) peekAcross() (byte, bool) {
	line := s.Line()
	for {
		for s.pos < len(s.buf) && s.class[s.buf[s.pos]] == blank {
			s.pos++
		}
		s.fill()
		if s.pos == len(s.buf) {
			s.last = line
			return 0, false
		}
		if s.atComment() {
			s.skipComment()
		} else if c := s.buf[s.pos]; s.class[c] != blank {
			return c, true
		}
	}
}

// Skip consumes n bytes that Peek, Ahead or Window showed. A negative n takes
// back what ShortDecimal has just consumed.
func (s *Scanner) Skip(n int) { s.pos += n }

// Window returns the text from the current byte on. After Peek, that is more
// than MaxWord bytes unless the input ends sooner.
func (s *Scanner) Window() []byte { return s.buf[s.pos:] }

// FirstColumn reports whether the current byte starts a line.
func (s *Scanner) FirstColumn() bool {
	if s.pos == 0 {
		return s.before == '\n'
	}
	return s.buf[s.pos-1] == '\n'
}

// SkipLine consumes the rest of the line.
func (s *Scanner) SkipLine() {
	for s.fill(); s.pos < len(s.buf); s.fill() {
		if i := bytes.IndexByte(s.buf[s.pos:], '\n'); i >= 0 {
			s.pos += i
			return
		}
		s.pos = len(s.buf)
	}
}

// Ahead returns the next word without consuming it. It is empty at the end and
// before a mark, and lasts until the scanner next skips blanks.
func (s *Scanner) Ahead() []byte {
	s.Peek()
	buf, end := s.buf, s.pos
	for end < len(buf) && s.class[buf[end]] == letter || !s.endsWord(end) {
		end++
	}
	if end-s.pos > MaxWord {
		s.Fail(fmt.Errorf("a word is longer than the limit of %d bytes", MaxWord))
		return nil
	}
	return buf[s.pos:end]
}

// Fail ends the input here, as a read error would.
func (s *Scanner) Fail(err error) {
	s.buf = s.buf[:s.pos]
	if s.Err() == nil {
		s.err = err
	}
}

// Word consumes and returns what Ahead does.
func (s *Scanner) Word() []byte {
	word := s.Ahead()
	s.pos += len(word)
	return word
}

// Keyword consumes the next word if it is that one, in any letter case.
func (s *Scanner) Keyword(keyword string) bool {
	word := s.Ahead()
	if len(word) != len(keyword) || !strings.EqualFold(string(word), keyword) {
		return false
	}
	s.pos += len(word)
	return true
}

// Err returns the error that ended the input early, if any.
func (s *Scanner) Err() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// Errorf returns an error at the current line.
func (s *Scanner) Errorf(format string, args ...any) error {
	return s.ErrorAt(s.Line(), fmt.Errorf(format, args...))
}

// ErrorAt gives an error a position. It returns nil for nil.
func (s *Scanner) ErrorAt(line int, err error) error {
	if err == nil {
		return nil
	}
	if s.Err() != nil {
		s.last, s.pos = 0, len(s.buf)
		line, err = s.Line(), s.err
	}
	return fmt.Errorf("%s:%d: %w", s.file, line, err)
}

// Here gives an error the current position. It returns nil for nil.
func (s *Scanner) Here(err error) error {
	if err == nil {
		return nil
	}
	return s.ErrorAt(s.Line(), err)
}

// Unexpected returns the error for a next word that is not what is wanted in
// some part of the file.
func (s *Scanner) Unexpected(want, part string) error {
	c, more := s.Peek()
	if !more {
		return s.Errorf("the file ends inside %s: expected %s", part, want)
	}
	word := string(s.Ahead())
	if word == "" {
		word = string(rune(c))
	}
	hint := ""
	if _, ok := ParseDecimal([]byte(strings.Replace(word, ",", ".", 1))); ok && strings.Contains(word, ",") {
		hint = " (write numbers with no decimal comma or thousands separator)"
	}
	return s.Errorf("%s: expected %s, found %s%s", part, want, content.Quote(word), hint)
}

// End checks that the input ends, after something that should be its last part.
func (s *Scanner) End(after string) error {
	if _, more := s.Peek(); more {
		word := s.Ahead()
		return s.Errorf("%s is left over after %s", content.Quote(string(s.Window()[:min(max(len(word), 1), len(s.Window()))])), after)
	}
	return s.Here(s.Err())
}
