-- Where the `janus` program is. The server's command decides for runs and the debugger too.
local M = {}

---@return string
function M.name()
  local command = vim.lsp.config.janus.cmd
  return type(command) == "table" and command[1] or "janus"
end

---@return string? problem nothing if the program can be started
function M.problem()
  if vim.fn.executable(M.name()) == 0 then
    return ("`%s` was not found; see :help janus-binary."):format(M.name())
  end
end

return M
