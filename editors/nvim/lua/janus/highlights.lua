-- The plugin's highlight groups. Each links to a standard one, so that any colour scheme suits it.
local M = {}

local LINKS = {
  -- Labels are there to be read, and the default for inlay hints is the faintest colour of all.
  JanusLabel = "Comment",
  JanusNextBlock = "DiffText",
  JanusLastBlock = "DiffChange",
  JanusConfiguration = "DiagnosticInfo",
  JanusFault = "DiagnosticError",
}

function M.define()
  for name, link in pairs(LINKS) do
    vim.api.nvim_set_hl(0, name, { link = link, default = true })
  end
end

return M
