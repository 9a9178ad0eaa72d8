local riglint = require("riglint")

local M = {}

-- The reporting functions moved in Neovim 0.8, and lost their prefix in 0.10.
local function report(kind, ...)
  local health = vim.health or require("health")
  local write = health[kind] or health["report_" .. kind]
  write(...)
end

local function check_binary(cmd)
  if type(cmd) ~= "table" then
    return report("info", "cmd is a function, so the binary is not checked")
  end
  if vim.fn.executable(cmd[1]) == 0 then
    return report("error", ("%q is not executable"):format(cmd[1]), {
      "Run `go install ./cmd/riglint` in riglint's source folder, and put Go's bin folder on PATH.",
      'Or name the binary: require("riglint").setup({ cmd = { "/path/to/riglint", "lsp" } })',
    })
  end
  local output = vim.trim(vim.fn.system({ cmd[1], "version" }))
  if vim.v.shell_error ~= 0 then
    return report("error", ("`%s version` failed: %s"):format(cmd[1], output))
  end
  report("ok", ("%s (%s)"):format(output, vim.fn.exepath(cmd[1])))
end

local function check_clients()
  local clients = riglint.clients()
  for _, client in ipairs(clients) do
    report("ok", "the server is running for " .. (client.config.root_dir or "single files"))
  end
  if #clients == 0 then
    report("info", 'no server is running: one starts for a .rig file after require("riglint").setup()')
  end
end

function M.check()
  report("start", "riglint")
  if vim.fn.has("nvim-0.7") == 0 then
    return report("error", "riglint needs Neovim 0.7 or later")
  end
  check_binary(riglint.config().cmd)
  check_clients()
end

return M
