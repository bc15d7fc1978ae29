-- Draws the current stop in the program. nvim-dap marks a line, but the program counter is a pair of blocks.
local configuration = require("janus.debug.configuration")

local M = {}

local namespace = vim.api.nvim_create_namespace("janus.debug.marks")

local NARROWEST_TEXT = 30
local SIGN_WIDTH = 2
--- The rows to keep in sight on each side of the current one.
local MARGIN = 5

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

---@param current janus.Configuration
---@return integer row
---@return integer byte
function M.start_of_next_block(current)
  return locate(current.buffer, current.nextRange.line, current.nextRange.column)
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

--- The columns that the program's window has for text.
---@param buffer integer
---@return integer
local function text_width(buffer)
  local window = vim.fn.getwininfo(vim.fn.bufwinid(buffer))[1] or { width = vim.o.columns, textoff = 0 }
  return window.width - math.max(window.textoff, SIGN_WIDTH)
end

--- A text as virtual lines under a row, wrapped here since Neovim would cut them.
---@param buffer integer
---@param row integer
---@param text string
---@param group string
---@return table[]
local function lines_under(buffer, row, text, group)
  local indent = vim.api.nvim_buf_call(buffer, function()
    return vim.fn.indent(row + 1)
  end)
  local width = math.max(NARROWEST_TEXT, text_width(buffer) - indent - SIGN_WIDTH)
  return vim.tbl_map(function(line)
    return { { (" "):rep(indent) .. line, group } }
  end, wrap(text, width))
end

--- Whether a note has room after a line and its labels.
---@param buffer integer
---@param row integer
---@param note string
---@return boolean
local function fits_beside(buffer, row, note)
  local used = vim.fn.strdisplaywidth(vim.fn.getbufoneline(buffer, row + 1))
  local range = { start = { line = row, character = 0 }, ["end"] = { line = row, character = 2 ^ 30 } }
  for _, hint in ipairs(vim.lsp.inlay_hint.get({ bufnr = buffer, range = range })) do
    local label = hint.inlay_hint.label
    for _, part in ipairs(type(label) == "string" and { { value = label } } or label) do
      used = used + vim.fn.strdisplaywidth(part.value)
    end
    used = used + 1
  end
  return used + vim.fn.strdisplaywidth("  " .. note) <= text_width(buffer)
end

--- The note goes beside the row if it has room, and else under it.
---@param buffer integer
---@param row integer
---@param note string
---@param fault? string
local function annotate(buffer, row, note, fault)
  local is_beside = fits_beside(buffer, row, note)
  local lines = is_beside and {} or lines_under(buffer, row, note, "JanusConfiguration")
  vim.list_extend(lines, fault and lines_under(buffer, row, fault, "JanusFault") or {})
  vim.api.nvim_buf_set_extmark(buffer, namespace, row, 0, {
    virt_text = is_beside and { { " " .. note, "JanusConfiguration" } } or nil,
    virt_lines = lines,
    hl_mode = "combine",
    -- Before any code lens, so that a narrow window cuts that instead.
    priority = 1,
  })
end

--- Inside an uncall, the text on screen is the inverse of what runs, and has another label.
---@param current janus.Configuration
---@return string
local function note_for(current)
  local step = configuration.describe_step(current)
  if not current.inverse then
    return step
  end
  return ("next: %s ℓ%d · %s"):format(current.nextText:gsub("%s+", " "), current.next, step)
end

--- Where nvim-dap's arrow is. Unlike the debugger's line numbers, it moves with the text.
---@param buffer integer
---@return integer? row
local function row_of_arrow(buffer)
  for _, sign in ipairs(vim.fn.sign_getplaced(buffer, { group = "*" })[1].signs) do
    if sign.name == "DapStopped" then
      return math.min(sign.lnum, vim.api.nvim_buf_line_count(buffer)) - 1
    end
  end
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

  local buffer = current.buffer
  local row = M.start_of_next_block(current)
  if configuration.is_edited(buffer) then
    local note = configuration.describe_step(current) .. " · old text; :Janus restart"
    return annotate(buffer, row_of_arrow(buffer) or row, note)
  end

  highlight(buffer, current.lastRange, "JanusLastBlock")
  highlight(buffer, current.nextRange, "JanusNextBlock")
  -- Where Neovim is set to print diagnostics in lines of their own, it shows the fault's.
  local fault = not vim.diagnostic.config().virtual_lines and current.stop.text or nil
  annotate(buffer, row, note_for(current), fault)
end

--- nvim-dap moves the cursor to the row, which may be at the window's edge, with its note out of sight.
function M.on_arrival()
  draw()
  local window = marked_buffer and vim.fn.bufwinid(marked_buffer) or -1
  if window ~= -1 then
    vim.api.nvim_win_call(window, function()
      if vim.fn.winline() <= MARGIN or vim.fn.winline() > vim.fn.winheight(0) - MARGIN then
        vim.cmd("normal! zz")
      end
    end)
  end
end

function M.enable()
  local group = vim.api.nvim_create_augroup("janus.debug.marks", {})
  configuration.on_change(group, draw)
  local events = { "WinResized", "TextChanged", "TextChangedI" }
  vim.api.nvim_create_autocmd(events, { group = group, callback = draw })
end

return M
