package lsp

import (
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"time"

	"go.lsp.dev/protocol"

	"riglint/diagnostics"
)

// answerTime is how long the server waits for the client to answer a request.
const answerTime = 30 * time.Second

// settings are the user's choices. docs/editors.md describes them.
type settings struct {
	Ignore     []string `json:"ignore"`
	InlayHints bool     `json:"inlayHints"`
	CodeLens   bool     `json:"codeLens"`
}

func defaultSettings() settings { return settings{InlayHints: true, CodeLens: true} }

// parseSettings reads settings that stand alone or under the key "riglint". It
// returns what it could use, even with an error. Found is false if there are none.
func parseSettings(raw []byte) (parsed settings, found bool, err error) {
	var keys map[string]json.RawMessage
	// Lua sends an empty table as an array.
	if json.Unmarshal(raw, &keys) != nil || len(keys) == 0 {
		return parsed, false, nil
	}
	if section, ok := keys["riglint"]; ok {
		parsed, found, err = parseSettings(section)
		if !found {
			return defaultSettings(), true, nil
		}
		return parsed, true, err
	}
	parsed = defaultSettings()
	err = json.Unmarshal(raw, &parsed)
	parsed.Ignore = slices.DeleteFunc(parsed.Ignore, func(code string) bool {
		known := slices.Contains(ruleCodes(), code)
		if !known {
			err = fmt.Errorf("there is no rule %q to ignore", code)
		}
		return !known
	})
	return parsed, true, err
}

func ruleCodes() (codes []string) {
	for _, rule := range diagnostics.Rules() {
		codes = append(codes, rule.Code)
	}
	return codes
}

func (s *server) didChangeConfiguration(params *protocol.DidChangeConfigurationParams) error {
	if !s.configure(params.Settings, s.serial.Add(1)) {
		s.askForSettings()
	}
	return nil
}

func (s *server) askForSettings() {
	if !s.abilities.configuration {
		return
	}
	serial := s.serial.Add(1)
	s.callClient(func(ctx context.Context) error {
		answers, err := s.client.Configuration(ctx, &protocol.ConfigurationParams{
			Items: []protocol.ConfigurationItem{{Section: new("riglint")}},
		})
		if len(answers) == 1 {
			s.configure(answers[0], serial)
		}
		return err
	})
}

// callClient makes a request away from the reader, which must be free to read the answer.
func (s *server) callClient(call func(context.Context) error) {
	go func() {
		ctx, cancel := context.WithTimeout(s.ctx, answerTime)
		defer cancel()
		if _, err := guard(func() (any, error) { return nil, call(ctx) }); err != nil {
			s.logf("a request to the client failed: %+v", err)
		}
	}()
}

// configure takes on the settings in raw, and reports whether there were any.
func (s *server) configure(raw []byte, serial int64) bool {
	next, found, err := parseSettings(raw)
	if !found {
		return false
	}
	if err != nil {
		_ = s.client.ShowMessage(s.ctx, &protocol.ShowMessageParams{
			Type:    protocol.MessageTypeWarning,
			Message: "riglint settings: " + err.Error(),
		})
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if serial < s.settingsSerial {
		return true
	}
	s.settingsSerial = serial
	if !reflect.DeepEqual(next, s.settings) {
		s.settings = next
		s.redoDocuments()
	}
	return true
}

// redoDocuments applies new settings to what is open. The caller holds s.mu.
func (s *server) redoDocuments() {
	if len(s.documents) == 0 {
		return
	}
	for _, doc := range s.documents {
		latest := doc.latest.Load()
		s.advance(doc, latest.version, latest.text)
	}
	if s.abilities.refreshLenses {
		s.callClient(s.client.CodeLensRefresh)
	}
	if s.abilities.refreshHints {
		s.callClient(s.client.InlayHintRefresh)
	}
}
