-- Driving a running session: the moves and console commands that nvim-dap has no function for.
local message = require("janus.message")

local M = {}

---@return table? session nothing, after a message, if no Janus program is being debugged
function M.session()
  local dap = require("janus.debug.loading").load()
  local session = dap and dap.session()
  if session and session.config.type == "janus" then
    return session
  end
  message.warn("no program is being debugged; start with :Janus debug.")
end

---@param command string
---@param arguments? table
function M.request(command, arguments)
  local session = M.session()
  if not session then
    return
  end
  local place = { threadId = session.stopped_thread_id or 1, frameId = (session.current_frame or {}).id }
  session:request(command, vim.tbl_extend("keep", arguments or {}, place), function(problem, reply)
    if problem then
      message.warn(problem.message)
    elseif reply and reply.result and reply.result ~= "" then
      message.inform(reply.result)
    end
  end)
end

---@param line string a command of the adapter's console, or an expression
function M.console(line)
  M.request("evaluate", { expression = line, context = "repl" })
end

function M.restart()
  if M.session() then
    require("dap").restart()
  end
end

return M
