-- What nvim-dap is told about Janus: the adapter, launch configurations and listeners.
local binary = require("janus.binary")
local configuration = require("janus.debug.configuration")
local launch = require("janus.debug.launch")
local marks = require("janus.debug.marks")
local source = require("janus.source")
local variables = require("janus.debug.variables")

local M = {}

---@param listeners table nvim-dap's `before` or `after`
---@param name string of a request, or `event_` and that of an event
---@param listener fun(session: table, ...)
local function on(listeners, name, listener)
  listeners[name].janus = function(session, ...)
    if session.config.type == "janus" then
      listener(session, ...)
    end
  end
end

--- Makes the current stop's fault, if there is one, the session's only diagnostic.
---@param session table
local function report_fault(session)
  vim.diagnostic.reset(session.ns)
  local current = configuration.current()
  if current and current.stop.text then
    local row, column = marks.start_of_next_block(current)
    local fault = { lnum = row, col = column, message = current.stop.text, source = "janus" }
    vim.diagnostic.set(session.ns, current.buffer, { fault })
  end
end

---@param dap table
local function follow_stops(dap)
  --- The `stopped` event whose configuration is still to come.
  ---@type janus.Stop?
  local awaited

  on(dap.listeners.before, "event_stopped", function(session, stop)
    awaited = stop
    -- nvim-dap would ask about a fault too late for a quick step back, and keep it until the session ends.
    session.capabilities.supportsExceptionInfoRequest = false
  end)
  on(dap.listeners.before, "event_janus/configuration", function(session, body)
    if awaited then
      configuration.set(body, awaited)
      awaited = nil
    else
      -- Without a stop, it is the store that has changed.
      configuration.change_store(body)
      variables.reload(session)
    end
    report_fault(session)
  end)
  on(dap.listeners.before, "event_continued", function(session)
    configuration.clear()
    report_fault(session)
  end)
  on(dap.listeners.after, "stackTrace", marks.on_arrival)
  on(dap.listeners.before, "event_janus/storyProgress", function(session, body)
    require("janus.debug.story").on_progress(session, body)
  end)
end

---@param dap table
local function follow_launches(dap)
  local function on_launched(session, problem, arguments)
    local buffer = launch.buffer_of(arguments)
    if buffer and problem then
      -- The first error that stops this run, which need not be the first in the file.
      source.go_to_place_in(buffer, tostring(problem))
    elseif buffer then
      configuration.begin_run(buffer)
      session.on_close.janus = vim.schedule_wrap(function()
        configuration.clear()
        variables.redraw()
      end)
    end
  end
  on(dap.listeners.before, "launch", function(session, problem, _, arguments)
    on_launched(session, problem, arguments)
  end)
  on(dap.listeners.before, "restart", function(session, problem, _, request)
    on_launched(session, problem, vim.tbl_get(request or {}, "arguments") or session.config)
  end)

  -- A restart reads the file again, and the breakpoints are where they are in the buffer.
  dap.listeners.on_config.janus = function(config)
    local session = dap.session()
    local is_restart = session and config.type == "janus" and config.program == session.config.program
    local buffer = is_restart and launch.buffer_of(config)
    if buffer then
      source.save(buffer)
    end
    return config
  end
end

---@param dap table
function M.register(dap)
  dap.adapters.janus = dap.adapters.janus
    or function(start)
      start({ type = "executable", command = binary.name(), args = { "dap" } })
    end
  dap.configurations.janus = dap.configurations.janus or launch.configurations(dap)
  -- With the cursor in the graph or the inverse, a stop must not put the program in that window.
  dap.defaults.janus.switchbuf = dap.defaults.janus.switchbuf or "useopen,uselast"
  follow_launches(dap)
  follow_stops(dap)
  marks.enable()
end

return M
