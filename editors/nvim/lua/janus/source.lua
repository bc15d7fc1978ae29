-- The buffer that holds the program that a command is about.
local message = require("janus.message")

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
  local path = vim.api.nvim_buf_get_name(buffer)
  if path == "" then
    return message.warn("write this buffer to a file first.")
  end
  local problem
  vim.api.nvim_buf_call(buffer, function()
    local is_written, failure = pcall(vim.cmd, "silent update")
    problem = not is_written and tostring(failure):gsub("^.-(E%d+:)", "%1") or nil
  end)
  if problem then
    return message.warn("the file could not be written. " .. problem)
  end
  return path
end

return M
