package lsp

import (
	"strings"
	"testing"
	"unicode/utf8"
)

// FuzzEdits makes an edit, and then every request at the place where it ended.
func FuzzEdits(f *testing.F) {
	for i, text := range sampleTexts(f) {
		f.Add(text, uint8(i), uint8(3*i), uint8(i%2), uint8(i), keystrokes[i%len(keystrokes)])
	}
	f.Fuzz(func(t *testing.T, text string, line, column, lines, columns uint8, typed string) {
		if !utf8.ValidString(text) || !utf8.ValidString(typed) {
			t.Skip("JSON cannot carry it")
		}
		e := editWith(start(t, capable, exposeText), text)
		r := between(int(line), int(column), int(line)+int(lines%4), int(column)+int(columns))
		e.change(testURI, 2, object{"range": r, "text": typed})
		text = applyEdits(text, []textEdit{{r, typed}})
		e.wantText(text)
		wantSameAsCheck(t, text, e.settled(testURI))

		r.End = position(int(line), int(column)+len(typed))
		for _, method := range documentMethods() {
			m := e.answer(e.ask(method, anyRequest(testURI, r)))
			if m.Error != nil && m.Error.Code != requestFailed {
				t.Fatalf("%s: %+v\n%s", method, *m.Error, e.crashes())
			}
			if strings.HasSuffix(method, "formatting") && m.Error == nil {
				wantFormatted(t, text, unmarshal[[]textEdit](t, m.Result))
			}
		}
	})
}
