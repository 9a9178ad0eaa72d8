package lsp

import (
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
)

func TestPictureShowsTheLatestText(t *testing.T) {
	const uri = "file:///models/a%20%3Cb%3E.rig"
	asking := func(format string) object { return object{"textDocument": object{"uri": uri}, "format": format} }
	c := start(t, capable)
	c.open(uri, "point Old = (0, 0)\n")
	c.change(uri, 2, object{"text": "point New = (0, 0)\n"})

	for format, want := range map[string]string{"html": "<title>a &lt;b&gt;.rig</title>", "svg": ">New</text>", "scene": `"text":"point New"`} {
		if got := call[string](c, methodPicture, asking(format)); !strings.Contains(got, want) || strings.Contains(got, "Old") {
			t.Errorf("the %s lacks %s, or shows the old text:\n%s", format, want, got)
		}
	}
	c.fails(c.ask(methodPicture, asking("png")), int(jsonrpc2.InvalidParams))
}
