-- What the plugin tells the user.
local M = {}

---@param text string
function M.inform(text)
  vim.notify("Janus: " .. text, vim.log.levels.INFO)
end

---@param text string
function M.warn(text)
  vim.notify("Janus: " .. text, vim.log.levels.WARN)
end

return M
