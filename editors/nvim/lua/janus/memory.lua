-- The values last given to each run. They are kept in a file, so that they outlast the editor.
local message = require("janus.message")

local M = {}

---@return string
local function path()
  return vim.fs.joinpath(vim.fn.stdpath("state") --[[@as string]], "janus-inputs.json")
end

--- A missing or damaged file holds nothing.
---@return table<string, any>
local function read_all()
  local is_read, all = pcall(function()
    return vim.json.decode(table.concat(vim.fn.readfile(path())))
  end)
  return is_read and type(all) == "table" and not vim.islist(all) and all or {}
end

---@param key string
---@return table<string, string>
function M.recall(key)
  local stored, answers = read_all()[key], {}
  for name, text in pairs(type(stored) == "table" and stored or {}) do
    if type(name) == "string" and type(text) == "string" then
      answers[name] = text
    end
  end
  return answers
end

---@param key string
---@param answers table<string, string>
function M.keep(key, answers)
  if vim.deep_equal(answers, M.recall(key)) then
    return
  end
  local all = read_all()
  all[key] = answers
  local is_written = pcall(function()
    vim.fn.mkdir(vim.fs.dirname(path()), "p")
    assert(vim.fn.writefile({ vim.json.encode(all) }, path()) == 0)
  end)
  if not is_written then
    message.warn(("the values could not be remembered in %s."):format(path()))
  end
end

return M
