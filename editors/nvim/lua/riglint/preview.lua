local M = {}

-- One page a buffer, so that reloading the browser's tab shows the latest.
local pages = {}

local function fail(cause)
  vim.notify("riglint: " .. cause, vim.log.levels.ERROR)
end

local function open_in_browser(page)
  local command = vim.g.riglint_browser
  if command == nil and vim.ui.open then
    local _, problem = vim.ui.open(page)
    return problem == nil
  end
  command = command or (vim.fn.has("mac") == 1 and "open") or (vim.fn.has("win32") == 1 and "explorer") or "xdg-open"
  command = type(command) == "table" and vim.deepcopy(command) or { command }
  table.insert(command, page)
  return vim.fn.executable(command[1]) == 1 and vim.fn.jobstart(command, { detach = true }) > 0
end

local function show(buffer, html)
  pages[buffer] = pages[buffer] or vim.fn.tempname() .. ".html"
  if vim.fn.writefile(vim.split(html, "\n", { plain = true }), pages[buffer], "b") ~= 0 then
    return fail("cannot write " .. pages[buffer])
  end
  if not open_in_browser(pages[buffer]) then
    fail(("found no browser. Open %s yourself, or set vim.g.riglint_browser"):format(pages[buffer]))
  end
end

--- Opens the current buffer's picture in the browser, with its unsaved changes.
function M.open()
  local buffer = vim.api.nvim_get_current_buf()
  local client = vim.tbl_filter(function(candidate)
    return vim.lsp.buf_is_attached(buffer, candidate.id)
  end, require("riglint").clients())[1]
  if not client then
    return fail("the language server is not running for this buffer. See :checkhealth riglint")
  end

  local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, format = "html" }
  local function answered(problem, html)
    if problem then
      return fail("the picture could not be drawn: " .. problem.message)
    end
    show(buffer, html)
  end
  -- A client's functions became methods in 0.11.
  if vim.fn.has("nvim-0.11") == 1 then
    client:request("riglint/picture", params, answered, buffer)
  else
    client.request("riglint/picture", params, answered, buffer)
  end
end

return M
