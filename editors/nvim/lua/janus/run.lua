-- `janus run` in a terminal window, where output streams and CTRL-C ends a long run.
local binary = require("janus.binary")
local inputs = require("janus.inputs")
local message = require("janus.message")
local source = require("janus.source")
local store_heading = require("janus.store_heading")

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

--- The value of an option, written as `--name value` or `--name=value`.
---@param options string[]
---@param name string
---@return string?
local function value_of(options, name)
  for index, word in ipairs(options) do
    if word == name then
      return options[index + 1] or ""
    elseif vim.startswith(word, name .. "=") then
      return word:sub(#name + 2)
    end
  end
end

---@param options string[]
---@return janus.Run
local function run_of(options)
  return { entry = value_of(options, "--entry"), backward = vim.list_contains(options, "--backward") }
end

---@param buffer integer
---@return string? path nothing, after a message, if the program cannot be run
local function prepare(buffer)
  local problem = binary.problem()
  if problem then
    return message.warn(problem)
  end
  return source.save(buffer)
end

---@param buffer integer
---@param options string[] for `janus run`
local function start(buffer, options)
  local path = prepare(buffer)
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
        elseif vim.api.nvim_buf_is_loaded(buffer) then
          store_heading.draw(output, buffer, run_of(options))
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

---@param options string[]
---@param given janus.Inputs
---@return string[]
local function with_inputs(options, given)
  local all = vim.list_slice(options)
  for name, text in vim.spairs(given.values) do
    vim.list_extend(all, { "--value", name .. "=" .. text })
  end
  if given.tape and given.tape ~= "" then
    -- One word, since the first value may begin with a minus sign.
    table.insert(all, "--input=" .. given.tape)
  end
  return all
end

--- Asks for whatever the run needs.
---@param buffer integer
---@param run janus.Run
function M.ask_and_start(buffer, run)
  if not prepare(buffer) then
    return
  end
  local options = run.entry and { "--entry", run.entry } or {}
  if run.backward then
    table.insert(options, "--backward")
  end
  inputs.ask(buffer, run, function(given)
    start(buffer, with_inputs(options, given))
  end)
end

--- The options say what the store is, so only a missing tape is asked for.
---@param buffer integer
---@param options string[] for `janus run`
function M.start(buffer, options)
  if value_of(options, "--input") or value_of(options, "--dialect") then
    start(buffer, options)
  elseif prepare(buffer) then
    inputs.ask_for_tape(buffer, run_of(options), function(given)
      start(buffer, with_inputs(options, given))
    end)
  end
end

return M
