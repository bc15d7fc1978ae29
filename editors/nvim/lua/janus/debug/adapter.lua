-- What nvim-dap is told about Janus: the adapter, launch configurations and listeners.
local binary = require("janus.binary")
local configuration = require("janus.debug.configuration")
local launch = require("janus.debug.launch")

local M = {}

---@param dap table
local function listen(dap)
  ---@param event string
  ---@param listener fun(session: table, body: table)
  local function on(event, listener)
    dap.listeners.before["event_" .. event].janus = function(session, body)
      if session.config.type == "janus" then
        listener(session, body)
      end
    end
  end

  local last_stop = {}
  on("stopped", function(session, stop)
    last_stop = stop
    -- nvim-dap keeps a fault's diagnostic until the session ends, but here one can step back out of it.
    vim.diagnostic.reset(session.ns)
  end)
  on("janus/configuration", function(session, body)
    configuration.set(body, last_stop)
    session.on_close.janus = vim.schedule_wrap(configuration.clear)
  end)
  on("continued", configuration.clear)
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
  listen(dap)
  require("janus.debug.marks").enable()
end

return M
