package formats_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/base64"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/solvers/formats"
)

func packed(t testing.TB, packing, text string) string {
	t.Helper()
	var out bytes.Buffer
	var w io.WriteCloser = gzip.NewWriter(&out)
	if packing == "xz" {
		w, _ = xz.WriterConfig{DictCap: 1 << 12}.NewWriter(&out)
	}
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestFilesAsTheyAreSaved(t *testing.T) {
	for _, s := range samples() {
		g := evaluator(t, s.algebra)
		want := prices(mustBind(t, g, s.name, s.text))
		utf16 := func(order unicode.Endianness) string {
			text, _ := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(s.text, "\n", "\r\n"))
			return text
		}
		for way, text := range map[string]string{
			"a byte-order mark": "\ufeff" + s.text,
			"UTF-16":            utf16(unicode.LittleEndian),
			"big-endian UTF-16": utf16(unicode.BigEndian),
			"CR":                strings.ReplaceAll(s.text, "\n", "\r"),
			"blank lines":       "\n" + s.text + strings.Repeat("\n \n", 20_000),
			"no last newline":   strings.TrimSpace(s.text),
			"tabs":              strings.ReplaceAll(strings.ReplaceAll(s.text, " ", "\t"), "\n\t\t", "\n  "),
			"upper case":        strings.ToUpper(s.text),
			"lower case":        strings.ToLower(s.text),
			"gzip":              packed(t, "gz", utf16(unicode.LittleEndian)),
			"xz":                packed(t, "xz", s.text),
		} {
			f, err := formats.Read(t.Context(), strings.ToUpper(s.name)+".Gz", iotest.HalfReader(strings.NewReader(text)), formats.Options{})
			if err != nil {
				t.Errorf("with %s: %v", way, err)
				continue
			}
			if p, err := formats.Bind(t.Context(), g, f); err != nil || prices(p) != want {
				t.Errorf("%s with %s is another problem: %v", s.name, way, err)
			}
		}
	}
}

// streams returns clauses that are packed in each of the three ways.
func streams(tb testing.TB) []string {
	bz2, _ := base64.StdEncoding.DecodeString("QlpoOTFBWSZTWa5UjooAAAdZAAAQQgJwAABAIAAhKBiEMCONbInUvDxdyRThQkK5Ujoo")
	return []string{packed(tb, "gz", clauses), packed(tb, "xz", clauses), string(bz2)}
}

const clauses = "h 1 0\n2 -1 0\n%\n"

func unpacked(ctx context.Context, r io.Reader) (string, error) {
	r, err := formats.OpenText(ctx, r, 1<<20)
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(r)
	return string(text), err
}

func TestPaddingMayFollowEachStream(t *testing.T) {
	for _, stream := range streams(t) {
		for _, padding := range []string{"", "\x00", "\x00\x00", "\x00\x00\x00", "\r\n", "\x1a", strings.Repeat("\x00", 10_241)} {
			for count := 1; count <= 2; count++ {
				got, err := unpacked(t.Context(), strings.NewReader(strings.Repeat(stream+padding, count)))
				if err != nil || got != strings.Repeat(clauses, count) {
					t.Errorf("%d of %.3q with %.8q: got %q, %v", count, stream, padding, got, err)
				}
			}
			for _, rest := range []string{"x", "h -1 0\nh -2 0\n", stream[:len(stream)/2]} {
				_, err := unpacked(t.Context(), strings.NewReader(stream+padding+rest))
				wantError(t, err, "cut short or damaged")
			}
		}
		_, err := unpacked(t.Context(), io.MultiReader(strings.NewReader(stream), &endless{text: "\x00"}))
		wantError(t, err, "larger than the limit")

		ctx, cancel := context.WithCancel(t.Context())
		if _, err = unpacked(ctx, io.MultiReader(strings.NewReader(stream), cancelling(cancel), &endless{text: "\x00"})); !errors.Is(err, context.Canceled) {
			t.Errorf("%.3q: got %v", stream, err)
		}
	}
}

func TestPackedFilesMustBeWhole(t *testing.T) {
	for _, data := range streams(t) {
		if got := prices(mustBind(t, generated.CostAlgebra(), "f.wcnf", data)); got != "- 2" {
			t.Errorf("got %s", got)
		}
		for n := 6; n < len(data); n++ {
			_, err := bind(t, generated.CostAlgebra(), "f.wcnf", data[:n])
			wantError(t, err, "cut short or damaged")
		}
	}
	_, err := bind(t, generated.CostAlgebra(), "f.wcnf", "PK\x03\x04")
	wantError(t, err, "zip")
}

func TestPackedTextIsRefusedAtTheLimit(t *testing.T) {
	r, err := formats.OpenText(t.Context(), strings.NewReader(packed(t, "gz", strings.Repeat(" ", 4<<20))), 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	n, err := io.Copy(io.Discard, r)
	if wantError(t, err, "larger than the limit of 1.0 MiB"); n > 1<<20 {
		t.Errorf("%d bytes were read", n)
	}
}
