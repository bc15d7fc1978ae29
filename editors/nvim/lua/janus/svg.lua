-- Saving a procedure's graph as an SVG file.
local message = require("janus.message")
local server = require("janus.server")
local untitled = require("janus.untitled")

local M = {}

--- Beside the program, for example `fib-fib-inverse.svg`.
---@param source integer
---@param graph janus.Graph
---@return string
local function usual_path(source, graph)
  local program = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(source), ":.:r")
  local stem = untitled.has_no_file(source) and "untitled" or program
  return ("%s-%s%s.svg"):format(stem, graph.procedure, graph.inverse and "-inverse" or "")
end

---@param path string
---@param content string
local function write(path, content)
  local file, problem = io.open(path, "wb")
  if file then
    local _, write_problem = file:write(content)
    local _, close_problem = file:close()
    problem = write_problem or close_problem
  end
  if problem then
    message.warn("the graph could not be saved. " .. problem)
  else
    message.inform(("saved %s."):format(path))
  end
end

---@param source integer
---@param body janus.Body
---@param path? string by default, one named after the program and the procedure
function M.save(source, body, path)
  if not server.expect_attached(source) then
    return
  end
  local params = { procedure = body.procedure, inverse = body.inverse, position = server.cursor(source) }
  server.request(source, "janus/graph", params, function(graph)
    if not graph then
      return message.warn("the file has no procedure.")
    end
    path = path and vim.fs.normalize(path, { expand_env = false }) or usual_path(source, graph)
    local is_refused = vim.uv.fs_stat(path)
      and vim.fn.confirm(("Overwrite %s?"):format(path), "&Yes\n&No", 2) ~= 1
    message.clear()
    if not is_refused then
      write(path, graph.content)
    end
  end)
end

return M
