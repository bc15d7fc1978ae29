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
---@field buffer integer the program's
---@field stop { description?: string, text?: string } the `stopped` event before it

---@type janus.Configuration?
local current

local function announce()
  vim.api.nvim_exec_autocmds("User", { pattern = EVENT, modeline = false })
end

---@param body table of the event `janus/configuration`
---@param stop table
function M.set(body, stop)
  current = vim.tbl_extend("force", body, { buffer = vim.fn.bufadd(body.source.path), stop = stop })
  vim.fn.bufload(current.buffer)
  announce()
end

function M.clear()
  current = nil
  announce()
end

---@return janus.Configuration?
function M.current()
  return current
end

---@param buffer integer
---@return janus.Configuration? configuration nothing unless the debugger is stopped in this program
function M.of(buffer)
  return current and current.buffer == buffer and current or nil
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
