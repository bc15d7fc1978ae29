-- The buffer that holds the program that a command is about.
local message = require("janus.message")
local untitled = require("janus.untitled")

local M = {}

--- The current buffer, or the one that the current graph, inverse or output was made from.
---@return integer?
function M.current()
  local buffer = vim.b.janus_source or vim.api.nvim_get_current_buf()
  if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "janus" then
    return buffer
  end
end

--- Writes any changes, since runs and the debugger read the file.
---@param buffer integer
---@return string? path nothing, after a message, if the file does not hold the buffer's text
function M.save(buffer)
  if untitled.has_no_file(buffer) then
    return message.warn("write this buffer to a file first.")
  end
  local is_written, failure
  vim.api.nvim_buf_call(buffer, function()
    is_written, failure = pcall(vim.cmd, "silent update")
  end)
  if not is_written then
    return message.warn_of_failed_write(failure)
  end
  return vim.api.nvim_buf_get_name(buffer)
end

--- Goes to the `file:line:column: ` in a message, if it has one and the program has a window.
---@param buffer integer
---@param text string
function M.go_to_place_in(buffer, text)
  local line, column = text:match(":(%d+):(%d+): ")
  local window = vim.fn.bufwinid(buffer)
  if line and window ~= -1 then
    vim.api.nvim_set_current_win(window)
    vim.cmd("normal! m'")
    vim.fn.setcursorcharpos(tonumber(line), tonumber(column))
  end
end

--- The variable at the cursor, with the indices that follow it: `m[j][i]` anywhere on `m`.
---@return string?
function M.place_at_cursor()
  local line, column = vim.api.nvim_get_current_line(), vim.fn.col(".")
  for name, after in line:gmatch("([%a_\128-\255][%w_'\128-\255]*)()") do
    if after > column then
      local place = name
      local index = line:match("^%b[]", after)
      while index do
        place, after = place .. index, after + #index
        index = line:match("^%b[]", after)
      end
      return place
    end
  end
end

return M
