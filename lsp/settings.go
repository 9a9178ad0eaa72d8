package lsp

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"time"

	"go.lsp.dev/protocol"

	"riglint/diagnostics"
	"riglint/internal/crash"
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

// section returns riglint's part of a client's settings, which may also stand alone.
func section(raw []byte) (ours []byte, named bool) {
	var keys map[string]json.RawMessage
	// What is no object holds no settings. Lua sends an empty table as an array.
	if json.Unmarshal(raw, &keys) != nil || keys == nil {
		return nil, false
	}
	if inner, ok := keys["riglint"]; ok {
		ours, _ = section(inner)
		return ours, true
	}
	return raw, false
}

// parseSettings lays each layer over the defaults. It returns what it could use, even with an error.
func parseSettings(layers ...[]byte) (parsed settings, err error) {
	parsed = defaultSettings()
	for _, layer := range layers {
		if ours, _ := section(layer); ours != nil {
			err = cmp.Or(json.Unmarshal(ours, &parsed), err)
		}
	}
	parsed.Ignore = slices.DeleteFunc(parsed.Ignore, func(code string) bool {
		known := slices.ContainsFunc(diagnostics.Rules(), func(rule diagnostics.Rule) bool { return rule.Code == code })
		if !known {
			err = fmt.Errorf("there is no rule %q to ignore", code)
		}
		return !known
	})
	return parsed, err
}

// didChangeConfiguration asks for the settings unless it is plainly given them.
func (s *server) didChangeConfiguration(params *protocol.DidChangeConfigurationParams) error {
	if _, named := section(params.Settings); named || !s.abilities.configuration {
		s.configure(params.Settings, s.serial.Add(1))
	} else {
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
		if err := crash.Guard(func() error { return call(ctx) }); err != nil {
			s.logf("a request to the client failed: %+v", err)
		}
	}()
}

// configure takes on the settings in raw, unless newer ones have overtaken them.
func (s *server) configure(raw []byte, serial int64) {
	next, err := parseSettings(s.initialOptions, raw)
	if err != nil {
		_ = s.client.ShowMessage(s.ctx, &protocol.ShowMessageParams{
			Type:    protocol.MessageTypeWarning,
			Message: "riglint settings: " + err.Error(),
		})
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if serial < s.settingsSerial {
		return
	}
	s.settingsSerial = serial
	if !reflect.DeepEqual(next, s.settings) {
		s.settings = next
		s.redoDocuments()
	}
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
