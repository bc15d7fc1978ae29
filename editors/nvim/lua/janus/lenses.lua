-- Code lenses: keeping them on screen, and what they do.
local server = require("janus.server")

local M = {}

--- `vim.lsp.codelens.refresh` would drop this request while an older one is under way.
---@param buffer integer
local function refresh(buffer)
  server.request(buffer, "textDocument/codeLens", {})
end

--- Neovim 0.11 asks for lenses only when told to.
---@param buffer integer
function M.keep_fresh(buffer)
  local group = vim.api.nvim_create_augroup("janus.lenses." .. buffer, {})
  server.on_change(buffer, group, function()
    refresh(buffer)
  end)
  refresh(buffer)
end

--- Neovim sorts a line's lenses by column, and shuffles those that share one.
---@type lsp.Handler
function M.on_lenses(problem, lenses, context)
  for index, lens in ipairs(lenses or {}) do
    lens.range.start.character = index
  end
  return vim.lsp.handlers["textDocument/codeLens"](problem, lenses, context)
end

---@class janus.LensArgument
---@field uri string
---@field entry? string
---@field procedure? string

---@param action fun(buffer: integer, argument: janus.LensArgument)
---@return fun(command: lsp.Command)
local function lens_command(action)
  return function(command)
    local argument = command.arguments[1] --[[@as janus.LensArgument]]
    local buffer = vim.uri_to_bufnr(argument.uri)
    -- Neovim erases the lenses of a line when it runs one.
    refresh(buffer)
    action(buffer, argument)
  end
end

M.commands = {
  ["janus.run"] = lens_command(function(buffer, argument)
    require("janus.run").start(buffer, argument.entry and { "--entry", argument.entry } or {})
  end),
  ["janus.debug"] = lens_command(function(buffer, argument)
    require("janus.debug.launch").from_start(buffer, argument.entry)
  end),
  ["janus.debugFromEnd"] = lens_command(function(buffer, argument)
    require("janus.debug.launch").from_end(buffer, argument.entry)
  end),
  ["janus.showGraph"] = lens_command(function(buffer, argument)
    require("janus.graph").open(buffer, { procedure = argument.procedure, inverse = false })
  end),
}

return M
