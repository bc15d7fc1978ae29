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

--- Wipes a finished prompt or menu, after which Neovim would ask for Enter.
function M.clear()
  vim.cmd.redraw()
  vim.api.nvim_echo({ { "" } }, false, {})
end

---@param failure any the error of a `:write`
function M.warn_of_failed_write(failure)
  M.warn("the file could not be written. " .. tostring(failure):gsub("^.-(E%d+:)", "%1"))
end

return M
