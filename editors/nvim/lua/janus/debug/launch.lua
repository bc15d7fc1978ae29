-- Starting a debug session.
local binary = require("janus.binary")
local inputs = require("janus.inputs")
local message = require("janus.message")
local source = require("janus.source")

local M = {}

local FROM_START = { name = "Debug from the start", stopOnEntry = true }
local TO_BREAKPOINT = { name = "Run to the first breakpoint" }
local FROM_END = { name = "Debug from the end", startAt = "end" }
local FROM_RESULT = { name = "Debug backwards from a result", backward = true }

--- The buffer of the program that launch arguments name.
---@param arguments table
---@return integer?
function M.buffer_of(arguments)
  local program = arguments.program
  if type(program) ~= "string" then
    return nil
  end
  local path = vim.startswith(program, "file:") and vim.uri_to_fname(program) or program
  if vim.fn.isabsolutepath(path) == 0 and type(arguments.cwd) == "string" then
    path = vim.fs.joinpath(arguments.cwd, path)
  end
  return vim.fn.filereadable(path) == 1 and vim.fn.bufadd(path) or nil
end

--- Writes the buffer, and asks for what the run needs. Calls back unless that fails or the user gives up.
---@param kind table
---@param buffer integer
---@param entry? string
---@param on_ready fun(configuration: table)
local function configure(kind, buffer, entry, on_ready)
  local path = source.save(buffer)
  if not path then
    return
  end
  inputs.ask(buffer, { entry = entry, backward = kind.backward }, function(given)
    on_ready(vim.tbl_extend("error", kind, {
      type = "janus",
      request = "launch",
      -- Not a path, in which nvim-dap would expand `${…}`.
      program = vim.uri_from_fname(path),
      entry = entry,
      values = next(given.values) and given.values or nil,
      input = given.tape,
    }))
  end)
end

--- The choices that nvim-dap offers in a Janus buffer. It calls the chosen one, in a coroutine.
---@param dap table
---@return table[]
function M.configurations(dap)
  return vim.tbl_map(function(kind)
    local choice = vim.tbl_extend("error", kind, { type = "janus", request = "launch" })
    local function complete()
      local buffer, thread = source.current(), coroutine.running()
      if not buffer then
        return vim.tbl_extend("error", choice, { program = dap.ABORT })
      end
      vim.schedule(function()
        configure(kind, buffer, nil, function(configuration)
          assert(coroutine.resume(thread, configuration))
        end)
      end)
      return coroutine.yield()
    end
    return setmetatable(choice, { __call = complete })
  end, { FROM_START, TO_BREAKPOINT, FROM_END, FROM_RESULT })
end

---@param dap table
---@param configuration table
local function replace_session(dap, configuration)
  local function run()
    dap.run(configuration, { new = true, filetype = "janus" })
  end
  local session = dap.session()
  if session and session.config.type == "janus" then
    session:disconnect({}, vim.schedule_wrap(run))
  else
    run()
  end
end

--- nvim-dap, or nothing after a message if there can be no debugging.
---@return table?
local function expect_debugger()
  local dap = require("janus.debug.loading").load()
  if not dap then
    return message.warn("debugging needs the nvim-dap plugin, which is not installed.")
  end
  local problem = binary.problem()
  if problem then
    return message.warn(problem)
  end
  return dap
end

---@param kind table
---@param buffer integer
---@param entry? string
local function start(kind, buffer, entry)
  local dap = expect_debugger()
  if dap then
    configure(kind, buffer, entry, function(configuration)
      replace_session(dap, configuration)
    end)
  end
end

---@class janus.FailingInput
---@field entry? string
---@field values table<string, string>
---@field input? string
---@field step? integer only for a broken clause, since a fault stops the run anyway
---@field message? string

--- Debugs an input that refutes a procedure, and stops at the failure.
---@param buffer integer
---@param failing janus.FailingInput
function M.to_failure(buffer, failing)
  local dap = expect_debugger()
  local path = dap and source.save(buffer)
  if dap and path then
    replace_session(dap, {
      name = "Debug a failing input",
      type = "janus",
      request = "launch",
      program = vim.uri_from_fname(path),
      entry = failing.entry,
      values = next(failing.values) and failing.values or nil,
      input = failing.input,
      startAt = failing.step or "end",
      failure = failing.message,
    })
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

---@param buffer integer
---@param entry? string
function M.from_result(buffer, entry)
  start(FROM_RESULT, buffer, entry)
end

return M
