-- Read by vim.lsp.enable("riglint") in Neovim 0.11 and later.
return require("riglint").defaults()
