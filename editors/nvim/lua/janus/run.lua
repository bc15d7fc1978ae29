-- `janus run` in a terminal window, where output streams and CTRL-C ends a long run.
local binary = require("janus.binary")
local message = require("janus.message")
local source = require("janus.source")

local M = {}

local HEIGHT = 14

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

--- A long report would leave only its end in view.
---@param output integer
local function scroll_to_error(output)
  for _, window in ipairs(vim.fn.win_findbuf(output)) do
    vim.api.nvim_win_call(window, function()
      if vim.fn.search([[^error[[:]\C]], "bW") > 0 then
        vim.cmd("normal! zt")
      end
    end)
  end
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
  local window = show(output)
  vim.api.nvim_win_call(window, function()
    vim.fn.jobstart(command, {
      term = true,
      cwd = directory,
      on_exit = function(_, status)
        if status ~= 0 then
          scroll_to_error(output)
        end
      end,
    })
    -- On the last line, the window follows the output.
    vim.cmd("normal! G")
  end)
  local title = table.concat(vim.list_extend({ "Run", vim.fs.basename(path) }, options), " ")
  vim.wo[window][0].winbar = " " .. title:gsub("%%", "%%%%") .. "  %#Comment#q: close%*%<"
  vim.bo[output].bufhidden = "wipe"
  vim.bo[output].buflisted = false
end

return M
