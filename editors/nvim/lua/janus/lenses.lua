-- Code lenses: keeping them on screen, and what they do.
local message = require("janus.message")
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

--- The server asks for this when a verdict has changed. Neovim 0.11 has no handler of its own.
---@type lsp.Handler
function M.on_refresh(_, _, context)
  for buffer in pairs(assert(vim.lsp.get_client_by_id(context.client_id)).attached_buffers) do
    refresh(buffer)
  end
  return vim.NIL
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

--- The verdict comes as a lens, and as a message if there is more to say.
---@param buffer integer
---@param procedure? string nothing for the main body of a core program
local function verify(buffer, procedure)
  local argument = { uri = vim.uri_from_bufnr(buffer), procedure = procedure }
  local command = { command = "janus.verify", arguments = { argument } }
  server.request(buffer, "workspace/executeCommand", command, function() end)
end

M.commands = {
  ["janus.verify"] = lens_command(function(buffer, argument)
    verify(buffer, argument.procedure)
  end),
  ["janus.debugInput"] = lens_command(function(buffer, argument)
    require("janus.debug.launch").to_failure(buffer, argument --[[@as janus.FailingInput]])
  end),
  ["janus.run"] = lens_command(function(buffer, argument)
    require("janus.run").ask_and_start(buffer, { entry = argument.entry })
  end),
  ["janus.runBackward"] = lens_command(function(buffer, argument)
    require("janus.run").ask_and_start(buffer, { entry = argument.entry, backward = true })
  end),
  ["janus.debug"] = lens_command(function(buffer, argument)
    require("janus.debug.launch").from_start(buffer, argument.entry)
  end),
  ["janus.debugBackward"] = lens_command(function(buffer, argument)
    require("janus.debug.launch").from_result(buffer, argument.entry)
  end),
  ["janus.debugFromEnd"] = lens_command(function(buffer, argument)
    require("janus.debug.launch").from_end(buffer, argument.entry)
  end),
  ["janus.showGraph"] = lens_command(function(buffer, argument)
    require("janus.graph").open(buffer, { procedure = argument.procedure, inverse = false })
  end),
}

--- The nearest row with lenses at or above the cursor, or else the first.
---@param lenses lsp.CodeLens[]
---@param cursor_row integer
---@return integer?
local function row_for(lenses, cursor_row)
  local first, above
  for _, lens in ipairs(lenses) do
    local row = lens.range.start.line
    first = math.min(first or row, row)
    if row <= cursor_row then
      above = math.max(above or row, row)
    end
  end
  return above or first
end

--- Offers the lenses of the procedure that the cursor is in. Neovim's own command wants it on their line.
---@param buffer integer
function M.choose(buffer)
  if not server.expect_attached(buffer) then
    return
  end
  local lenses = server.await(buffer, "textDocument/codeLens", {}) or {}
  local row = row_for(lenses, (server.cursor(buffer) or { line = 0 }).line)
  if not row then
    return message.warn("this file has no lenses.")
  end

  -- Pickers know this form of a choice from Neovim's own command.
  local choices = {}
  for _, lens in ipairs(lenses) do
    if lens.range.start.line == row then
      table.insert(choices, { lens = lens })
    end
  end
  local options = {
    prompt = vim.trim(vim.fn.getbufoneline(buffer, row + 1)),
    kind = "codelens",
    format_item = function(choice)
      return choice.lens.command.title
    end,
  }
  vim.ui.select(choices, options, function(choice)
    message.clear()
    if choice then
      M.commands[choice.lens.command.command](choice.lens.command)
    end
  end)
end

--- Verifies the procedure of this name, or else the one that the cursor is in.
---@param buffer integer
---@param name? string
function M.verify(buffer, name)
  if not server.expect_attached(buffer) then
    return
  end
  if name then
    return verify(buffer, name)
  end
  local graph = server.await(buffer, "janus/graph", { position = server.cursor(buffer), format = "text" })
  if graph then
    verify(buffer, graph.procedure)
  end
end

return M
