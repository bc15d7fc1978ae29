-- Noticing nvim-dap, which may be missing, loaded already, or loaded later.
local M = {}

local is_registered = false

--- Loads nvim-dap, also where a plugin manager keeps it off the runtime path until it is required.
---@return table? dap with Janus registered
function M.load()
  local is_found, dap = pcall(require, "dap")
  if not is_found then
    return nil
  end
  if not is_registered then
    is_registered = true
    require("janus.debug.adapter").register(dap)
  end
  return dap
end

---@return boolean
function M.is_present()
  return package.loaded.dap ~= nil or #vim.api.nvim_get_runtime_file("lua/dap.lua", false) > 0
end

function M.register_when_present()
  local function register()
    return M.is_present() and M.load() ~= nil
  end
  if not register() then
    local group = vim.api.nvim_create_augroup("janus.debug.loading", {})
    for event, pattern in pairs({ SourcePost = "*/plugin/dap.lua", OptionSet = "runtimepath" }) do
      vim.api.nvim_create_autocmd(event, { group = group, pattern = pattern, callback = register })
    end
  end
end

return M
