-- One procedure's labelled blocks and edges as text, with the debugger's place marked.
local View = require("janus.view")
local configuration = require("janus.debug.configuration")
local message = require("janus.message")
local server = require("janus.server")

local M = {}

local namespace = vim.api.nvim_create_namespace("janus.graph")

--- Fits a third of a laptop's screen.
local EDGES_WIDTH = 50

---@class janus.Body
---@field procedure? string by default, the one at the cursor
---@field inverse boolean

---@class janus.Graph: janus.Body
---@field procedures { name: string, hasInverse: boolean }[]
---@field content string
---@field blocks { label: integer, range: lsp.Range }[]

---@class janus.GraphPanel
---@field view janus.View
---@field wanted janus.Body
---@field shown? janus.Graph
---@field is_switching boolean the server has not yet answered for `wanted`

---@type table<integer, janus.GraphPanel> by the program's buffer
local panels = {}

--- Finds `[i += 1]6` in a line, which holds at most one block.
---@param line string
---@return integer? label
---@return integer? column
---@return integer? end_column
local function block_in(line)
  local start, label, after = line:match("()%[.*%](%d+)()")
  if label then
    return tonumber(label), start - 1, after - 1
  end
end

--- Breaks the long line of edges, which the window would wrap in the middle of a pair.
---@param content string
---@return string
local function with_edges_wrapped(content)
  local blocks, opening, edges = content:match("^(.*\n)( *flow = {)(.*)$")
  if not blocks then
    return content
  end
  local lines = {}
  for edge in edges:gmatch("%S+") do
    if #lines > 0 and #opening + #lines[#lines] + #" " + #edge <= EDGES_WIDTH then
      lines[#lines] = lines[#lines] .. " " .. edge
    else
      table.insert(lines, edge)
    end
  end
  return blocks .. opening .. table.concat(lines, "\n" .. (" "):rep(#opening))
end

---@param panel janus.GraphPanel
local function mark_configuration(panel)
  local buffer, current = panel.view.buffer, configuration.of(panel.view.source)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  if not current then
    return
  end
  local function mark(row, column, end_column, group)
    vim.api.nvim_buf_set_extmark(buffer, namespace, row, column, { end_col = end_column, hl_group = group })
  end
  for number, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, -1, false)) do
    local label, column, end_column = block_in(line)
    if label == current.last then
      mark(number - 1, column, end_column, "JanusLastBlock")
    elseif label == current.next then
      mark(number - 1, column, end_column, "JanusNextBlock")
      panel.view:reveal(number, column)
    elseif not label then
      local start, finish = line:find(("(%d,%d)"):format(current.last, current.next), 1, true)
      if start then
        mark(number - 1, start - 1, finish, "JanusNextBlock")
      end
    end
  end
end

---@param panel janus.GraphPanel
local function draw_heading(panel)
  local current = configuration.of(panel.view.source)
  if current then
    panel.view:set_heading("Graph", configuration.describe_stack(current), "JanusConfiguration")
  else
    panel.view:set_heading("Graph", "<CR>: source  i: inverse  p: pick  s: save  q: close", "Comment")
  end
end

---@param wanted janus.Body
---@param graph janus.Graph
local function explain_difference(wanted, graph)
  if wanted.procedure and wanted.procedure ~= graph.procedure then
    message.warn(("there is no procedure `%s`."):format(wanted.procedure))
  elseif wanted.inverse and not graph.inverse then
    message.inform("the main body cannot be uncalled, so it has no inverse graph.")
  end
end

---@param panel janus.GraphPanel
local function refresh(panel)
  local view, wanted = panel.view, panel.wanted
  -- The position also finds a procedure again after it is renamed.
  local params = vim.tbl_extend("error", wanted, { position = server.cursor(view.source), format = "text" })
  server.request(view.source, "janus/graph", params, function(graph)
    if not view:is_open() or wanted ~= panel.wanted then
      return
    end
    if graph and panel.is_switching then
      explain_difference(wanted, graph)
    end
    panel.shown, panel.is_switching = graph, false
    if graph then
      wanted.procedure, wanted.inverse = graph.procedure, graph.inverse
    end
    view:set_text(graph and with_edges_wrapped(graph.content) or "// The file has no procedure.")
    draw_heading(panel)
    mark_configuration(panel)
  end)
end

---@param panel janus.GraphPanel
---@param body janus.Body
local function switch(panel, body)
  panel.wanted = { procedure = body.procedure, inverse = body.inverse }
  panel.is_switching = true
  refresh(panel)
end

---@param panel janus.GraphPanel
local function go_to_source(panel)
  local label = block_in(vim.api.nvim_get_current_line())
  for _, block in ipairs(panel.shown and panel.shown.blocks or {}) do
    if block.label == label then
      server.jump_to(panel.view.source, block.range)
    end
  end
end

---@param panel janus.GraphPanel
local function choose_procedure(panel)
  local names = vim.tbl_map(function(procedure)
    return procedure.name
  end, panel.shown and panel.shown.procedures or {})
  vim.ui.select(names, { prompt = "Graph of" }, function(name)
    if name then
      switch(panel, { procedure = name, inverse = panel.wanted.inverse })
    end
  end)
end

---@param source integer
---@return janus.GraphPanel
local function new_panel(source)
  local panel = {}
  panel.view = View.new("graph", "janusgraph", source, function()
    refresh(panel)
  end)
  panel.view:map("<CR>", "Go to the block's source", function()
    go_to_source(panel)
  end)
  panel.view:map("i", "Switch between the procedure and its inverse", function()
    switch(panel, { procedure = panel.wanted.procedure, inverse = not panel.wanted.inverse })
  end)
  panel.view:map("p", "Choose a procedure", function()
    choose_procedure(panel)
  end)
  panel.view:map("s", "Save the graph as SVG", function()
    M.save(source)
  end)
  configuration.on_change(panel.view.group, function()
    local current, wanted = configuration.of(source), panel.wanted
    if current and (current.procedure ~= wanted.procedure or current.inverse ~= wanted.inverse) then
      switch(panel, current)
    else
      draw_heading(panel)
      mark_configuration(panel)
    end
  end)
  return panel
end

---@param source integer
---@param body? janus.Body by default, where the debugger or else the cursor is
function M.open(source, body)
  if not server.expect_attached(source) then
    return
  end
  if not (panels[source] and panels[source].view:is_open()) then
    panels[source] = new_panel(source)
  end
  panels[source].view:show()
  switch(panels[source], body or configuration.of(source) or { inverse = false })
end

--- Saves the graph that is shown, or else that of the procedure at the cursor.
---@param source integer
---@param path? string
function M.save(source, path)
  local panel = panels[source]
  local body = panel and panel.view:is_open() and panel.wanted or { inverse = false }
  require("janus.svg").save(source, body, path)
end

return M
