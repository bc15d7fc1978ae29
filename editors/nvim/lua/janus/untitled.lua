-- A stand-in name for a program that has no file yet.
--
-- Neovim calls every nameless buffer `file://`, and cannot find it again by that address. So diagnostics,
-- fixes and renames would go astray, and two such buffers would be one to the server.
local message = require("janus.message")

local M = {}

---@param buffer integer
---@return string
local function stand_in(buffer)
  return ("janus://%d/untitled"):format(buffer)
end

---@param buffer integer
---@return boolean
function M.has_no_file(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  return name == "" or name == stand_in(buffer)
end

---@param buffer integer
local function remove_stand_in(buffer)
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd("silent keepalt 0file")
  end)
  -- Neovim keeps a buffer's old name as another buffer.
  for _, other in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_get_name(other) == stand_in(buffer) then
      vim.api.nvim_buf_delete(other, {})
    end
  end
end

local give_stand_in

--- `:write name` names a buffer only if it has no name, so the stand-in is taken away first.
---@param buffer integer
---@param path string
local function write(buffer, path)
  if path == stand_in(buffer) then
    return message.warn("this program has no file yet; name one with :write NAME.")
  end
  local bang = vim.v.cmdbang == 1 and "!" or ""
  local command = ("write%s %s %s"):format(bang, vim.v.cmdarg, vim.fn.fnameescape(path))
  remove_stand_in(buffer)
  local is_written, failure = pcall(vim.cmd, command)
  if vim.api.nvim_buf_get_name(buffer) == "" then
    give_stand_in(buffer)
  end
  if not is_written then
    message.warn_of_failed_write(failure)
  end
end

---@param buffer integer
function give_stand_in(buffer)
  vim.api.nvim_buf_set_name(buffer, stand_in(buffer))
  local group = vim.api.nvim_create_augroup("janus.untitled." .. buffer, {})
  vim.api.nvim_create_autocmd("BufWriteCmd", {
    group = group,
    buffer = buffer,
    nested = true,
    callback = function(event)
      write(buffer, event.file)
    end,
  })
  vim.api.nvim_create_autocmd("BufFilePost", {
    group = group,
    buffer = buffer,
    callback = function()
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
end

--- Comes before the server is enabled, so that the name is there when it attaches.
function M.enable()
  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("janus.untitled", {}),
    nested = true,
    callback = function(event)
      local name = vim.api.nvim_buf_get_name(event.buf)
      if event.match == "janus" and name == "" and vim.bo[event.buf].buftype == "" then
        give_stand_in(event.buf)
      elseif event.match ~= "janus" and name == stand_in(event.buf) then
        remove_stand_in(event.buf)
      end
    end,
  })
end

return M
