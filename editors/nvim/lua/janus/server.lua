-- Starting the language server, and talking to it.
local message = require("janus.message")

local M = {}

local START_TIMEOUT_MS = 3000
local ANSWER_TIMEOUT_MS = 20000

---@param buffer integer
---@return vim.lsp.Client?
local function client_of(buffer)
  return vim.lsp.get_clients({ name = "janus", bufnr = buffer })[1]
end

--- Neovim 0.11 tells a server of a buffer's new name only when it is written, and loses the edits until then.
---@param group integer
local function follow_renaming(group)
  vim.api.nvim_create_autocmd("BufFilePre", {
    group = group,
    callback = function(event)
      local client = client_of(event.buf)
      if not client then
        return
      end
      vim.lsp.buf_detach_client(event.buf, client.id)
      vim.schedule(function()
        if vim.api.nvim_buf_is_loaded(event.buf) and vim.bo[event.buf].filetype == "janus" then
          vim.lsp.buf_attach_client(event.buf, client.id)
        end
      end)
    end,
  })
end

function M.enable()
  local group = vim.api.nvim_create_augroup("janus.server", {})

  -- Neovim only logs a server that it cannot find.
  vim.api.nvim_create_autocmd("FileType", {
    group = group,
    pattern = "janus",
    once = true,
    callback = vim.schedule_wrap(function()
      local problem = require("janus.binary").problem()
      if problem then
        message.warn(problem)
      end
    end),
  })

  -- An `on_attach` in the configuration would replace the user's, or be replaced by it.
  vim.api.nvim_create_autocmd("LspAttach", {
    group = group,
    callback = function(event)
      local client = vim.lsp.get_client_by_id(event.data.client_id)
      if client and client.name == "janus" then
        require("janus.hints").show(event.buf)
        require("janus.lenses").keep_fresh(event.buf)
        require("janus.format").on_enter(event.buf)
      end
    end,
  })

  follow_renaming(group)
  vim.lsp.enable("janus")
end

--- Gives a server that is still starting a moment, for a command that comes straight after opening a file.
---@param buffer integer
---@return boolean is_attached
function M.wait_until_attached(buffer)
  return vim.lsp.is_enabled("janus") and vim.wait(START_TIMEOUT_MS, function()
    return client_of(buffer) ~= nil
  end, 10)
end

--- Whether the server knows the buffer. If not, the user is told why.
---@param buffer integer
---@return boolean
function M.expect_attached(buffer)
  if client_of(buffer) then
    return true
  end
  message.warn(require("janus.binary").problem() or "the server is not attached; see :checkhealth janus.")
  return false
end

---@param buffer integer
---@param method string
---@param params table
---@param handler? lsp.Handler
local function send(buffer, method, params, handler)
  local client = client_of(buffer)
  if client then
    params = vim.tbl_extend("error", params, { textDocument = { uri = vim.uri_from_bufnr(buffer) } })
    client:request(method, params, handler, buffer)
  end
end

--- Sends a request about a buffer, unless the server is not attached to it.
---@param buffer integer
---@param method string
---@param params table everything but `textDocument`
---@param on_result? fun(result: any) by default, Neovim's handler
function M.request(buffer, method, params, on_result)
  send(buffer, method, params, on_result and function(problem, result)
    if problem then
      message.warn(problem.message)
    else
      on_result(result)
    end
  end)
end

--- The same, for a request that the user did not ask for: a failure gives no message and no result.
---@param buffer integer
---@param method string
---@param params table
---@param on_result fun(result: any)
function M.request_quietly(buffer, method, params, on_result)
  send(buffer, method, params, function(_, result)
    on_result(result)
  end)
end

--- Waits for the answer, for a command that has nothing to do until then. CTRL-C ends the wait.
---@param buffer integer
---@param method string
---@param params table
---@return any result nothing, after a message, if the request fails
function M.await(buffer, method, params)
  local reply
  send(buffer, method, params, function(problem, result)
    reply = { problem = problem, result = result }
  end)
  vim.wait(ANSWER_TIMEOUT_MS, function()
    return reply ~= nil or client_of(buffer) == nil
  end, 5)
  if not reply or reply.problem then
    return message.warn(reply and reply.problem.message or "the server did not answer.")
  end
  return reply.result
end

--- What the server counts columns in.
---@param buffer integer
---@return "utf-8"|"utf-16"|"utf-32"
function M.encoding(buffer)
  local client = client_of(buffer)
  return client and client.offset_encoding or "utf-16"
end

--- Calls back whenever the server has been given a new text of the buffer, or new settings.
---@param buffer integer
---@param group integer the autocommand group whose deletion ends this
---@param callback fun()
function M.on_change(buffer, group, callback)
  vim.api.nvim_create_autocmd("LspNotify", {
    group = group,
    callback = function(event)
      if not vim.api.nvim_buf_is_valid(buffer) then
        return true
      end
      local client, method = client_of(buffer), event.data.method
      if not client or client.id ~= event.data.client_id then
        return
      end
      -- `event.buf` is the current buffer, which need not be the changed one.
      local is_edit = (method == "textDocument/didChange" or method == "textDocument/didOpen")
        and event.data.params.textDocument.uri == vim.uri_from_bufnr(buffer)
      if is_edit or method == "workspace/didChangeConfiguration" then
        callback()
      end
    end,
  })
end

--- Changes settings of the running server.
---@param settings table part of the section `janus`
function M.configure(settings)
  for _, client in ipairs(vim.lsp.get_clients({ name = "janus" })) do
    client.settings = vim.tbl_deep_extend("force", client.settings, { janus = settings })
    client:notify("workspace/didChangeConfiguration", { settings = client.settings })
  end
end

--- The cursor in the first window that shows the buffer, in the server's coordinates.
---@param buffer integer
---@return lsp.Position?
function M.cursor(buffer)
  local client = client_of(buffer)
  local window = vim.api.nvim_get_current_buf() == buffer and 0 or vim.fn.bufwinid(buffer)
  if client and window ~= -1 then
    return vim.lsp.util.make_position_params(window, client.offset_encoding).position
  end
end

--- Moves the cursor to a range that the server gave.
---@param buffer integer
---@param range lsp.Range
function M.jump_to(buffer, range)
  local client = client_of(buffer)
  if client then
    local location = { uri = vim.uri_from_bufnr(buffer), range = range }
    vim.lsp.util.show_document(location, client.offset_encoding, { reuse_win = true, focus = true })
  end
end

return M
