-- Formatting a range of lines, and each line as Enter finishes it.
local server = require("janus.server")

local M = {}

local TIMEOUT_MS = 5000

---@param buffer integer
---@param lines? { first: integer, last: integer } by default, all
function M.lines(buffer, lines)
  if not server.expect_attached(buffer) then
    return
  end
  local range
  if lines then
    local last_line = vim.fn.getbufoneline(buffer, lines.last)
    range = { start = { lines.first, 0 }, ["end"] = { lines.last, math.max(0, #last_line - 1) } }
  end
  vim.lsp.buf.format({ bufnr = buffer, name = "janus", range = range, timeout_ms = TIMEOUT_MS })
end

--- An edit would close the completion menu or end a snippet, and one after Insert mode would be a surprise.
---@param buffer integer
---@return boolean
local function is_plain_typing(buffer)
  return vim.api.nvim_get_current_buf() == buffer
    and vim.api.nvim_get_mode().mode == "i"
    and vim.fn.pumvisible() == 0
    and not vim.snippet.active()
end

--- The edits of one line. None if they would break or join it, which moves the text under the user's hands.
---@param edits lsp.TextEdit[]
---@param row integer
---@return lsp.TextEdit[]
local function edits_within(edits, row)
  local within = {}
  for _, edit in ipairs(edits) do
    local first, last = edit.range.start.line, edit.range["end"].line
    if first == row and last == row and not edit.newText:find("\n") then
      table.insert(within, edit)
    elseif first == row then
      return {}
    end
  end
  return within
end

--- Typing does not wait for the server. Its answer is dropped if the line has changed or the cursor is back.
---@param buffer integer
local function format_line_above(buffer)
  local number = vim.fn.line(".") - 1
  local text = vim.fn.getline(number)
  local options = { tabSize = vim.fn.shiftwidth(), insertSpaces = vim.bo.expandtab }
  local params = { position = server.cursor(buffer), ch = "\n", options = options }
  server.request_quietly(buffer, "textDocument/onTypeFormatting", params, function(edits)
    if edits and is_plain_typing(buffer) and vim.fn.line(".") > number and vim.fn.getline(number) == text then
      vim.lsp.util.apply_text_edits(edits_within(edits, number - 1), buffer, server.encoding(buffer))
    end
  end)
end

---@return boolean
local function is_wanted()
  local setting = vim.F.if_nil(vim.b.janus_format_on_enter, vim.g.janus_format_on_enter)
  return setting ~= false and setting ~= 0
end

--- Neovim 0.11 has no formatting while typing. This watches the text, so that Enter needs no mapping.
---@param buffer integer
function M.on_enter(buffer)
  local line, line_count = 0, 0
  vim.api.nvim_create_autocmd({ "InsertEnter", "CursorMovedI", "TextChangedI" }, {
    group = vim.api.nvim_create_augroup("janus.format." .. buffer, {}),
    buffer = buffer,
    callback = function(event)
      local is_line_finished = event.event ~= "InsertEnter"
        and vim.fn.line(".") == line + 1
        and vim.fn.line("$") == line_count + 1
      line, line_count = vim.fn.line("."), vim.fn.line("$")
      if is_line_finished and is_wanted() then
        format_line_above(buffer)
      end
    end,
  })
end

return M
