-- `janus run` in a terminal window, where output streams and CTRL-C ends a long run.
local binary = require("janus.binary")
local message = require("janus.message")
local source = require("janus.source")

local M = {}

-- Enough for a fault with two excerpts.
local HEIGHT = 16

---@type integer?
local last_output

--- Shows a buffer in place of the last run's output, whose deletion also ends that run.
---@param output integer
---@return integer window
local function show(output)
  local previous = last_output and vim.api.nvim_buf_is_valid(last_output) and last_output
  local window = previous and vim.fn.bufwinid(previous) or -1
  last_output = output
  if window == -1 then
    local height = math.min(HEIGHT, math.floor(vim.o.lines / 2))
    window = vim.api.nvim_open_win(output, false, { split = "below", win = -1, height = height })
  else
    vim.api.nvim_win_set_buf(window, output)
  end
  if previous and vim.api.nvim_buf_is_valid(previous) then
    vim.api.nvim_buf_delete(previous, { force = true })
  end
  return window
end

---@param buffer integer
---@param options string[] for `janus run`
function M.start(buffer, options)
  local problem = binary.problem()
  if problem then
    return message.warn(problem)
  end
  local path = source.save(buffer)
  if not path then
    return
  end

  local command = vim.list_extend({ binary.name(), "run" }, options)
  vim.list_extend(command, { "--", vim.fn.fnamemodify(path, ":.") })
  local directory = vim.fn.getcwd()

  local output = vim.api.nvim_create_buf(false, true)
  vim.b[output].janus_source = buffer
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = output, desc = "Close the output" })
  vim.api.nvim_win_call(show(output), function()
    vim.fn.jobstart(command, { term = true, cwd = directory })
    -- On the last line, the window follows the output.
    vim.cmd("normal! G")
  end)
  vim.bo[output].bufhidden = "wipe"
  vim.bo[output].buflisted = false
end

return M
