-- Starting a debug session.
local binary = require("janus.binary")
local message = require("janus.message")
local source = require("janus.source")

local M = {}

local FROM_START = { name = "Debug from the start", stopOnEntry = true }
local TO_BREAKPOINT = { name = "Run to the first breakpoint" }
local FROM_END = { name = "Debug from the end", startAt = "end" }

---@param kind table
---@param program string|fun(): any
---@param entry? string
---@return table
local function configuration(kind, program, entry)
  local common = { type = "janus", request = "launch", program = program, entry = entry }
  return vim.tbl_extend("error", kind, common)
end

---@param buffer integer
---@return string? uri not a path, in which nvim-dap would expand `${…}`
local function saved_program(buffer)
  local path = source.save(buffer)
  return path and vim.uri_from_fname(path)
end

--- The choices that nvim-dap offers in a Janus buffer.
---@param dap table
---@return table[]
function M.configurations(dap)
  local function current_program()
    local buffer = source.current()
    return buffer and saved_program(buffer) or dap.ABORT
  end
  return vim.tbl_map(function(kind)
    return configuration(kind, current_program)
  end, { FROM_START, TO_BREAKPOINT, FROM_END })
end

---@param kind table
---@param buffer integer
---@param entry? string
local function start(kind, buffer, entry)
  local dap = require("janus.debug.loading").load()
  if not dap then
    return message.warn("debugging needs the nvim-dap plugin, which is not installed.")
  end
  local problem = binary.problem()
  if problem then
    return message.warn(problem)
  end
  local program = saved_program(buffer)
  if not program then
    return
  end

  local function run()
    dap.run(configuration(kind, program, entry), { new = true, filetype = "janus" })
  end
  local session = dap.session()
  if session and session.config.type == "janus" then
    session:disconnect({}, vim.schedule_wrap(run))
  else
    run()
  end
end

---@param buffer integer
---@param entry? string
function M.from_start(buffer, entry)
  start(FROM_START, buffer, entry)
end

---@param buffer integer
---@param entry? string
function M.from_end(buffer, entry)
  start(FROM_END, buffer, entry)
end

return M
