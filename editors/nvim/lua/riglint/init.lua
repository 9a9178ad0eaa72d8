local M = {}

--- The client's configuration before any options.
function M.defaults()
  return {
    cmd = { "riglint", "lsp" },
    filetypes = { "rig" },
    root_markers = { ".git" },
  }
end

local config = M.defaults()

--- The configuration in force.
function M.config()
  return vim.lsp.config and vim.lsp.config.riglint or config
end

--- The running riglint clients.
function M.clients()
  return vim.tbl_filter(function(client)
    return client.name == "riglint"
  end, (vim.lsp.get_clients or vim.lsp.get_active_clients)())
end

local function root_of(file)
  local folder, previous = vim.fn.fnamemodify(file, ":p:h"), nil
  while folder ~= previous do
    for _, marker in ipairs(config.root_markers) do
      if vim.loop.fs_stat(folder .. "/" .. marker) then
        return folder
      end
    end
    folder, previous = vim.fn.fnamemodify(folder, ":h"), folder
  end
end

-- Client ids by root. A client is not listed as active until it has initialised.
local started = {}

local function attach(buffer)
  local root = config.root_dir or root_of(vim.api.nvim_buf_get_name(buffer))
  local id = started[root or ""]
  if not id or not vim.lsp.get_client_by_id(id) then
    id = vim.lsp.start_client(vim.tbl_extend("force", config, { name = "riglint", root_dir = root }))
    started[root or ""] = id
  end
  if id then
    vim.lsp.buf_attach_client(buffer, id)
  end
end

local function binary_exists()
  local cmd = M.config().cmd
  if type(cmd) ~= "table" or vim.fn.executable(cmd[1]) == 1 then
    return true
  end
  vim.notify_once(("riglint: cannot run %q. See :checkhealth riglint"):format(cmd[1]), vim.log.levels.WARN)
  return false
end

--- Starts the language server for .rig buffers, in Neovim 0.7 and later.
--- `options` holds fields of the client's configuration, such as cmd, settings and on_attach.
function M.setup(options)
  if vim.lsp.config then
    vim.lsp.config("riglint", options or {})
    vim.lsp.enable("riglint")
  else
    config = vim.tbl_deep_extend("force", M.defaults(), options or {})
  end

  local function on_rig_buffer(buffer)
    if binary_exists() and not vim.lsp.config then
      attach(buffer)
    end
  end
  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("riglint", { clear = true }),
    pattern = "rig",
    callback = function(event)
      on_rig_buffer(event.buf)
    end,
  })
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "rig" then
      on_rig_buffer(buffer)
    end
  end
end

return M
