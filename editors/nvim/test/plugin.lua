-- The tests run in order, in one Neovim.
local tests = {}
local function test(name, run)
  table.insert(tests, { name = name, run = run })
end

local function equal(got, want)
  assert(vim.deep_equal(got, want), ("got %s, want %s"):format(vim.inspect(got), vim.inspect(want)))
end

local function contains(text, part)
  assert(text:find(part, 1, true), ("%q is not in:\n%s"):format(part, text))
end

local function eventually(what, holds)
  assert(vim.wait(20000, holds, 10), "timed out waiting for " .. what)
end

local function edit(name, content)
  local file = vim.env.SCRATCH .. "/" .. name
  vim.fn.writefile(content, file)
  vim.cmd("silent edit! " .. vim.fn.fnameescape(file))
end

local function lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true)
end

local function expect_diagnostics(want)
  local got
  vim.wait(20000, function()
    got = vim.tbl_map(function(d)
      return ("%d:%d %s"):format(d.lnum + 1, d.col, d.code or d.user_data.lsp.code)
    end, vim.diagnostic.get(0))
    return vim.deep_equal(got, want)
  end, 10)
  equal(got, want)
end

local function health()
  vim.cmd("silent checkhealth riglint")
  eventually("the health report", function()
    return vim.bo.filetype == "checkhealth"
  end)
  local report = table.concat(lines(), "\n")
  vim.cmd("bwipeout!")
  return report
end

local plate = {
  "point Ä = (0, 0)",
  "point 𝐁 = (4, 0)",
  "point C = (4, 3)",
  "point D = (0, 3)",
  "distance Ä 𝐁",
  "distance 𝐁 C",
  "distance C D",
  "distance D Ä",
  "distance Ä C",
  "distance 𝐁 D",
}

test("file type, comments and indentation", function()
  edit("loop.rig", { "for i in 1..2 { # two", "# {", "for j in 1..2 {", "point P[i, j]", "}", "      }" })
  equal({ vim.bo.filetype, vim.bo.commentstring }, { "rig", "# %s" })
  vim.cmd("silent normal! gg=G")
  equal(lines(), { "for i in 1..2 { # two", "  # {", "  for j in 1..2 {", "    point P[i, j]", "  }", "}" })
end)

test("syntax", function()
  edit("words.rig", { "point: ON point L2 # line", "line L at (sqrt(2), .5) along V", "  for i in 1..10 {" })
  local function group(row, text)
    return vim.fn.synIDattr(vim.fn.synID(row, vim.fn.getline(row):find(text, 1, true), true), "name")
  end
  equal({ group(1, "point:"), group(1, "ON"), group(1, "line") }, { "rigLabel", "rigConstraint", "rigComment" })
  equal({ group(1, "point L"), group(1, "2") }, { "rigConstraintStatement", "rigConstraintStatement" })
  equal({ group(2, "line"), group(2, "sqrt"), group(2, "along") }, { "rigGeometry", "rigFunction", "rigPlacement" })
  equal({ group(2, ".5"), group(3, ".."), group(3, "10") }, { "rigNumber", "rigOperator", "rigNumber" })
end)

test("syntax of sketches and joints", function()
  local lines = {
    { "arc C around O from A to B", arc = "rigGeometry", around = "rigCurveClause", to = "rigCurveClause" },
    { "circle C around O radius 5", circle = "rigGeometry", radius = "rigCurveClause" },
    { "segment S from A to B", segment = "rigGeometry", from = "rigCurveClause" },
    { "symmetric A B about L", symmetric = "rigConstraint", about = "rigClause" },
    { "tangent L C at P", at = "rigClause" },
    { "distance A B in x = 2", ["in"] = "rigClause" },
    { "on at L", at = "rigConstraintStatement" },
    { "body A {", body = "rigGeometry" },
    { "screw A B at (0, 0, 0) along V pitch 2", screw = "rigConstraint", at = "rigJointClause", pitch = "rigJointClause" },
    { "planar A B at(0, 0, 0) normal N", ["at("] = "rigJointClause", normal = "rigJointClause" },
    { "shaft: hinge along B at (0, 0)", along = "rigConstraintStatement" },
    { "expect dof 0", dof = "rigControl" },
    { "expect anchored", anchored = "rigControl" },
  }
  edit("sketch.rig", vim.tbl_map(function(line)
    return line[1]
  end, lines))
  for row, line in ipairs(lines) do
    for word, want in pairs(line) do
      if word ~= 1 then
        equal({ word, vim.fn.synIDattr(vim.fn.synID(row, line[1]:find(word, 1, true), true), "name") }, { word, want })
      end
    end
  end
end)

if vim.lsp.enable then
  test("vim.lsp.enable alone starts the server", function()
    vim.lsp.enable("riglint")
    edit("enabled.rig", plate)
    expect_diagnostics({ "10:0 redundant" })
    vim.lsp.enable("riglint", false)
    eventually("the server to stop", function()
      return #require("riglint").clients() == 0
    end)
  end)
end

test("a missing binary is explained", function()
  local notify, said = vim.notify, ""
  vim.notify = function(message)
    said = message
  end
  require("riglint").setup({ cmd = { "riglint-absent", "lsp" } })
  vim.notify = notify
  contains(said, ":checkhealth riglint")
  contains(health(), '"riglint-absent" is not executable')
end)

test("setup starts one server, which marks a redundant bar", function()
  require("riglint").setup({ cmd = { "riglint", "lsp" }, settings = { riglint = { ignore = { "unused" } } } })
  edit("a plate+(1).rig", plate)
  expect_diagnostics({ "10:0 redundant" })
  equal(#require("riglint").clients(), 1)
end)

test("hover", function()
  vim.api.nvim_win_set_cursor(0, { 10, 0 })
  vim.lsp.buf.hover()
  local float
  eventually("the hover window", function()
    float = vim.tbl_filter(function(window)
      return vim.api.nvim_win_get_config(window).relative ~= ""
    end, vim.api.nvim_list_wins())[1]
    return float ~= nil
  end)
  contains(table.concat(lines(vim.api.nvim_win_get_buf(float)), "\n"), "Redundant")
  vim.api.nvim_win_close(float, true)
end)

test("rename", function()
  vim.api.nvim_win_set_cursor(0, { 6, #"distance 𝐁 " })
  vim.lsp.buf.rename("Top")
  eventually("the new name", function()
    return lines()[6] == "distance 𝐁 Top"
  end)
  equal({ lines()[3], lines()[9] }, { "point Top = (4, 3)", "distance Ä Top" })
end)

test("quick fix", function()
  vim.cmd("doautocmd BufEnter")
  vim.ui.select = function(actions, _, choose)
    choose(actions[1], 1)
  end
  vim.api.nvim_win_set_cursor(0, { 10, 0 })
  vim.lsp.buf.code_action()
  expect_diagnostics({})
  equal(#lines(), 9)
end)

test("typing is followed, and the settings silence a rule", function()
  vim.api.nvim_buf_set_lines(0, 0, 0, true, { "param spare = 1" })
  vim.api.nvim_buf_set_text(0, 5, #"distance Ä 𝐁", 5, #"distance Ä 𝐁", { "x" })
  expect_diagnostics({ ("6:%d undefined-name"):format(#"distance Ä ") })
end)

test("the preview opens a page of the unsaved text", function()
  local opened = vim.env.SCRATCH .. "/opened.html"
  vim.g.riglint_browser = { "sh", "-c", 'cp "$1" "$0.part" && mv "$0.part" "$0"', opened }
  vim.api.nvim_buf_set_lines(0, -1, -1, true, { "point Unsaved = (9, 9)" })
  vim.cmd("RiglintPreview")
  eventually("the browser", function()
    return vim.fn.filereadable(opened) == 1
  end)
  local page = table.concat(vim.fn.readfile(opened), "\n")
  contains(page, "<title>a plate+(1).rig</title>")
  contains(page, "point Unsaved")
end)

test("checkhealth", function()
  local report = health()
  contains(report, vim.fn.exepath("riglint"))
  contains(report, "the server is running")
end)

local failed = false
for _, t in ipairs(tests) do
  local ok, problem = pcall(t.run)
  io.stdout:write(ok and "ok    " or "FAIL  ", t.name, ok and "" or ": " .. tostring(problem), "\n")
  failed = failed or not ok
end
vim.cmd(failed and "cquit" or "qall!")
