-- Labels and edges beside the code.
local M = {}

---@param buffer integer
function M.show(buffer)
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
end

---@param buffer integer
function M.toggle(buffer)
  vim.lsp.inlay_hint.enable(not vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }), { bufnr = buffer })
end

--- Neovim 0.11's own handler keeps the old hints until the next edit, if it redraws before the new ones come.
---@type lsp.Handler
function M.on_refresh(_, _, context)
  for buffer in pairs(assert(vim.lsp.get_client_by_id(context.client_id)).attached_buffers) do
    if vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
      M.toggle(buffer)
      M.show(buffer)
    end
  end
  return vim.NIL
end

return M
