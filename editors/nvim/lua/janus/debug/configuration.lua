-- The machine's configuration at the debugger's current stop.
local M = {}

local EVENT = "JanusConfigurationChanged"

---@class janus.Range counts from 1, with columns in UTF-16 units
---@field line integer
---@field column integer
---@field endLine integer
---@field endColumn integer

---@class janus.Configuration: janus.Body
---@field step integer
---@field direction "forward"|"backward"
---@field rule? string
---@field last integer
---@field next integer
---@field stack string[]
---@field stackTruncated? boolean
---@field source { path: string }
---@field lastRange janus.Range
---@field nextRange janus.Range
---@field lastText string the block as it runs, which is inverted inside an uncall
---@field nextText string
---@field buffer integer the program's
---@field stop janus.Stop

---@class janus.Stop the event `stopped`
---@field reason? string
---@field description? string
---@field text? string a fault's explanation

---@type janus.Configuration?
local current

--- The program that was last launched, and the lines that it had then.
---@type { buffer: integer, lines: string[] }?
local launched

local run_number = 0

local function announce()
  vim.api.nvim_exec_autocmds("User", { pattern = EVENT, modeline = false })
end

--- Called when the adapter has read the program, at a launch or a restart.
---@param buffer integer
function M.begin_run(buffer)
  vim.fn.bufload(buffer)
  local lines = vim.bo[buffer].modified and vim.fn.readfile(vim.api.nvim_buf_get_name(buffer))
    or vim.api.nvim_buf_get_lines(buffer, 0, -1, false)
  launched = { buffer = buffer, lines = lines }
  run_number = run_number + 1
  M.clear()
end

--- Changes whenever a step number comes to mean another configuration.
---@return integer
function M.run_number()
  return run_number
end

---@return integer buffer of the program that is being debugged
function M.program()
  return current and current.buffer or launched and launched.buffer or vim.api.nvim_get_current_buf()
end

---@param body table of the event `janus/configuration`
---@param stop janus.Stop
function M.set(body, stop)
  current = vim.tbl_extend("force", body, { buffer = vim.fn.bufadd(body.source.path), stop = stop })
  vim.fn.bufload(current.buffer)
  announce()
end

--- Another store has another past and future, and may not meet the fault that the old one did.
---@param body table of the event `janus/configuration`
function M.change_store(body)
  run_number = run_number + 1
  M.set(body, current and current.stop.reason ~= "exception" and current.stop or {})
end

function M.clear()
  current = nil
  announce()
end

---@return janus.Configuration?
function M.current()
  return current and vim.api.nvim_buf_is_loaded(current.buffer) and current or nil
end

--- After an edit, the debugger's labels and ranges are no longer those of the buffer.
---@param buffer integer
---@return boolean
function M.is_edited(buffer)
  return launched ~= nil
    and launched.buffer == buffer
    and not vim.deep_equal(launched.lines, vim.api.nvim_buf_get_lines(buffer, 0, -1, false))
end

---@param buffer integer
---@return janus.Configuration? configuration nothing unless the debugger is stopped in this very text
function M.of(buffer)
  return current and current.buffer == buffer and not M.is_edited(buffer) and current or nil
end

---@param group integer the autocommand group whose deletion ends this
---@param callback fun()
function M.on_change(group, callback)
  vim.api.nvim_create_autocmd("User", { group = group, pattern = EVENT, callback = callback })
end

--- For example `step 5 · IfFalse1`.
---@param configuration janus.Configuration
---@return string
function M.describe_step(configuration)
  local parts = { ("step %d"):format(configuration.step) }
  if type(configuration.rule) == "string" then
    table.insert(parts, (configuration.direction == "backward" and "undid " or "") .. configuration.rule)
  end
  if configuration.stop.description then
    table.insert(parts, configuration.stop.description:lower())
  end
  return table.concat(parts, " · ")
end

--- In the paper's notation, for example `π = loop1(7,13):call(3):[]`.
---@param configuration janus.Configuration
---@return string
function M.describe_stack(configuration)
  local entries = vim.list_slice(configuration.stack)
  table.insert(entries, configuration.stackTruncated and "…" or "[]")
  return "π = " .. table.concat(entries, ":")
end

return M
