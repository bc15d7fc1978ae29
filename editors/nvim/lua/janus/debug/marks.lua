-- Draws the current stop in the program. nvim-dap marks a line, but the program counter is a pair of blocks.
local configuration = require("janus.debug.configuration")

local M = {}

local namespace = vim.api.nvim_create_namespace("janus.debug.marks")

local NARROWEST_TEXT = 30

---@type integer?
local marked_buffer

--- Clamped, since the buffer may have been edited since the launch.
---@param buffer integer
---@param line integer
---@param column integer
---@return integer row
---@return integer byte
local function locate(buffer, line, column)
  local row = math.min(line, vim.api.nvim_buf_line_count(buffer)) - 1
  local text = vim.api.nvim_buf_get_lines(buffer, row, row + 1, true)[1]
  return row, vim.str_byteindex(text, "utf-16", column - 1, false)
end

---@param buffer integer
---@param range janus.Range
---@param group string
local function highlight(buffer, range, group)
  local row, column = locate(buffer, range.line, range.column)
  local end_row, end_column = locate(buffer, range.endLine, range.endColumn)
  local mark = { end_row = end_row, end_col = end_column, hl_group = group }
  vim.api.nvim_buf_set_extmark(buffer, namespace, row, column, mark)
end

---@param text string
---@param width integer
---@return string[]
local function wrap(text, width)
  local lines = {}
  for paragraph in vim.gsplit(text, "\n") do
    local line
    for word in paragraph:gmatch("%S+") do
      if line and vim.fn.strdisplaywidth(line .. " " .. word) > width then
        table.insert(lines, line)
        line = nil
      end
      line = line and line .. " " .. word or word
    end
    table.insert(lines, line)
  end
  return lines
end

--- A fault's message as virtual lines, which Neovim does not wrap.
---@param buffer integer
---@param row integer
---@param text string
---@return table[]
local function fault_lines(buffer, row, text)
  local window = vim.fn.getwininfo(vim.fn.bufwinid(buffer))[1] or { width = vim.o.columns, textoff = 0 }
  local indent = vim.api.nvim_buf_call(buffer, function()
    return vim.fn.indent(row + 1)
  end)
  -- Two columns for the sign that nvim-dap is about to place.
  local width = math.max(NARROWEST_TEXT, window.width - window.textoff - indent - 2)
  return vim.tbl_map(function(line)
    return { { (" "):rep(indent) .. line, "JanusFault" } }
  end, wrap(text, width))
end

local function draw()
  if marked_buffer and vim.api.nvim_buf_is_valid(marked_buffer) then
    vim.api.nvim_buf_clear_namespace(marked_buffer, namespace, 0, -1)
  end
  local current = configuration.current()
  marked_buffer = current and current.buffer
  if not current then
    return
  end

  highlight(current.buffer, current.lastRange, "JanusLastBlock")
  highlight(current.buffer, current.nextRange, "JanusNextBlock")
  local row = locate(current.buffer, current.nextRange.line, 1)
  -- Where Neovim is set to print diagnostics in lines of their own, it shows nvim-dap's for the fault.
  local fault = not vim.diagnostic.config().virtual_lines and current.stop.text
  vim.api.nvim_buf_set_extmark(current.buffer, namespace, row, 0, {
    virt_text = { { " " .. configuration.describe_step(current), "JanusConfiguration" } },
    virt_lines = fault and fault_lines(current.buffer, row, fault) or nil,
    hl_mode = "combine",
    -- Before any code lens, so that a narrow window cuts that instead.
    priority = 1,
  })
end

function M.enable()
  local group = vim.api.nvim_create_augroup("janus.debug.marks", {})
  configuration.on_change(group, draw)
  -- A fault's message is wrapped to the window.
  vim.api.nvim_create_autocmd("WinResized", { group = group, callback = draw })
end

return M
