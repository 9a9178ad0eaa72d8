package wire

import (
	"encoding/json"
	"strings"
	"unicode/utf8"

	"go.lsp.dev/protocol"
)

// Codec is the jsonrpc2.Codec that understands the protocol's union types.
type Codec struct{}

// Marshal encodes v.
func (Codec) Marshal(v any) ([]byte, error) { return protocol.Marshal(v) }

// Unmarshal decodes data into v.
func (Codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

// Bytes is a JSON string that keeps bytes which are not UTF-8. Neovim sends
// them as they are, and counts each as one column.
type Bytes string

// UnmarshalJSON decodes the stretches between such bytes.
func (b *Bytes) UnmarshalJSON(data []byte) error {
	if utf8.Valid(data) || data[0] != '"' {
		return json.Unmarshal(data, (*string)(b))
	}
	var all strings.Builder
	start, end := 1, len(data)-1
	for i := start; i <= end; {
		r, size := utf8.DecodeRune(data[i:])
		if i == end || r == utf8.RuneError && size == 1 {
			var stretch string
			if err := json.Unmarshal([]byte(`"`+string(data[start:i])+`"`), &stretch); err != nil {
				return err
			}
			all.WriteString(stretch)
			all.Write(data[i:min(i+1, end)])
			start = i + 1
		}
		i += size
	}
	*b = Bytes(all.String())
	return nil
}
