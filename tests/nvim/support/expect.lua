-- Assertions. Those about the editor wait for their condition, never for a fixed time.
local M = {}

local PATIENCE_MS = 15000

---@param actual any
---@param expected any
function M.equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(("expected %s\n     got %s"):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

---@param observe fun(): any
---@param expected any
---@param what? string
function M.eventually(observe, expected, what)
  local deadline, actual = vim.uv.hrtime() + PATIENCE_MS * 1e6, observe()
  while not vim.deep_equal(actual, expected) do
    if vim.uv.hrtime() > deadline then
      local difference = ("expected %s, got %s"):format(vim.inspect(expected), vim.inspect(actual))
      error((what and what .. ": " or "") .. difference, 2)
    end
    vim.wait(10)
    actual = observe()
  end
end

return M
