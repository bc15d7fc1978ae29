-- The inverse program beside the original, with its labels and the debugger's place during an uncall.
local View = require("janus.view")
local configuration = require("janus.debug.configuration")
local server = require("janus.server")

local M = {}

local label_namespace = vim.api.nvim_create_namespace("janus.inverse.labels")
local position_namespace = vim.api.nvim_create_namespace("janus.inverse.position")

---@class janus.Span in the view, counting rows and bytes from 0
---@field row integer
---@field column integer
---@field end_row integer
---@field end_column integer

---@class janus.InversePanel
---@field view janus.View
---@field spans table<integer, janus.Span> of the blocks, by label

---@type table<integer, janus.InversePanel> by the program's buffer
local panels = {}

---@param view janus.View
---@param range lsp.Range
---@return janus.Span
local function span_of(view, range)
  local function locate(position)
    local row = math.min(position.line, vim.api.nvim_buf_line_count(view.buffer) - 1)
    local text = vim.fn.getbufoneline(view.buffer, row + 1)
    local character = row < position.line and math.huge or position.character
    return row, vim.str_byteindex(text, server.encoding(view.source), math.min(character, #text), false)
  end
  local span = {}
  span.row, span.column = locate(range.start)
  span.end_row, span.end_column = locate(range["end"])
  return span
end

--- A body's `start` has the range of the procedure's name.
---@param buffer integer
---@param span? janus.Span
---@return boolean
local function is_start(buffer, span)
  if not span then
    return false
  end
  local before = vim.fn.getbufoneline(buffer, span.row + 1):sub(1, span.column)
  return before:find("%f[%w_]procedure%s+$") ~= nil
end

--- What a block's label says and the column that it goes at, as in the program's own window.
---@param panel janus.InversePanel
---@param label integer
---@return string text
---@return integer column
local function hint_for(panel, label)
  local buffer, span, following = panel.view.buffer, panel.spans[label], panel.spans[label + 1]
  if is_start(buffer, span) then
    local parameters = vim.fn.getbufoneline(buffer, span.end_row + 1):match("^%b()", span.end_column + 1)
    return (" ℓ%d start"):format(label), span.end_column + #(parameters or "")
  elseif not following or is_start(buffer, following) then
    return (" ℓ%d stop"):format(label), span.end_column
  end
  return (" ℓ%d"):format(label), span.end_column
end

---@param panel janus.InversePanel
---@param blocks { label: integer, range: lsp.Range }[]
local function draw_labels(panel, blocks)
  local buffer = panel.view.buffer
  vim.api.nvim_buf_clear_namespace(buffer, label_namespace, 0, -1)
  panel.spans = {}
  for _, block in ipairs(blocks) do
    panel.spans[block.label] = span_of(panel.view, block.range)
  end

  -- Blocks that end at one place, as the last statement and `stop` do, share a mark to stay in order.
  local marks = {}
  for label, span in vim.spairs(panel.spans) do
    local text, column = hint_for(panel, label)
    local place = ("%d:%d"):format(span.end_row, column)
    marks[place] = marks[place] or { row = span.end_row, column = column, text = "" }
    marks[place].text = marks[place].text .. text
  end
  for _, mark in pairs(marks) do
    local options = { virt_text = { { mark.text, "JanusLabel" } }, virt_text_pos = "inline" }
    vim.api.nvim_buf_set_extmark(buffer, label_namespace, mark.row, mark.column, options)
  end
end

--- Outside an uncall the debugger's labels are those of the original, so nothing is marked.
---@param panel janus.InversePanel
local function draw_position(panel)
  local buffer, current = panel.view.buffer, configuration.of(panel.view.source)
  vim.api.nvim_buf_clear_namespace(buffer, position_namespace, 0, -1)
  if not current then
    return
  end
  local function highlight(span, group)
    local options = { end_row = span.end_row, end_col = span.end_column, hl_group = group }
    vim.api.nvim_buf_set_extmark(buffer, position_namespace, span.row, span.column, options)
  end
  local last, next = panel.spans[current.last], panel.spans[current.next]
  if last then
    highlight(last, "JanusLastBlock")
  end
  if next then
    highlight(next, "JanusNextBlock")
    panel.view:reveal(next.row + 1, next.column)
  end
end

---@param panel janus.InversePanel
local function refresh(panel)
  local view = panel.view
  server.request(view.source, "janus/inverse", {}, function(inverse)
    if not view:is_open() or not inverse then
      return
    end
    if type(inverse.text) == "string" then
      view:set_text(inverse.text)
      view:set_heading("Inverse", "q: close", "Comment")
      draw_labels(panel, inverse.blocks or {})
    else
      -- The last good text stays, so that the window does not flicker while a line is half typed.
      view:set_heading("Inverse, out of date", inverse.problem, "DiagnosticWarn")
    end
    draw_position(panel)
  end)
end

---@param source integer
---@return janus.InversePanel
local function new_panel(source)
  local panel = { spans = {} }
  panel.view = View.new("inverse", "janus", source, function()
    refresh(panel)
  end)
  configuration.on_change(panel.view.group, function()
    draw_position(panel)
  end)
  return panel
end

---@param source integer
function M.open(source)
  if not server.expect_attached(source) then
    return
  end
  if not (panels[source] and panels[source].view:is_open()) then
    panels[source] = new_panel(source)
  end
  panels[source].view:show()
  refresh(panels[source])
end

return M
