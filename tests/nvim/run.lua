-- Tests of the Neovim plugin, each in a real Neovim of its own. With `janus` on PATH:
--
--     nvim --headless --clean -n -l tests/nvim/run.lua [PART-OF-A-NAME]
--
-- The debugger's tests need NVIM_DAP_DIR to name a checkout of nvim-dap.
local here = vim.fs.dirname(vim.fs.abspath(arg[0]))
package.path = here .. "/?.lua;" .. package.path

local Editor = require("support.editor")

local SUITES = {
  "loading", "editing", "typing", "server", "untitled", "views", "running", "inputs", "debugging",
  "story", "verifying", "help",
}

local function report(line)
  io.stdout:write(line, "\n")
  io.stdout:flush()
end

if vim.fn.executable("janus") == 0 then
  report("`janus` is not on PATH.")
  os.exit(2)
end

local filter, counts = arg[1] or "", { passed = 0, failed = 0, skipped = 0 }

---@param name string
---@param body fun()
---@param reason_to_skip? string
local function run(name, body, reason_to_skip)
  if reason_to_skip then
    counts.skipped = counts.skipped + 1
    return report(("skip %s (%s)"):format(name, reason_to_skip))
  end
  local is_passed, problem = xpcall(function()
    body()
    Editor.expect_no_errors()
  end, debug.traceback)
  if is_passed then
    counts.passed = counts.passed + 1
    report("ok   " .. name)
  else
    counts.failed = counts.failed + 1
    report(("FAIL %s\n%s\n%s"):format(name, problem, Editor.describe_all()))
  end
  Editor.close_all()
end

for _, suite in ipairs(SUITES) do
  require("suites." .. suite)(function(name, body, reason_to_skip)
    name = suite .. ": " .. name
    if name:find(filter, 1, true) then
      run(name, body, reason_to_skip)
    end
  end)
end

report(("%d passed, %d failed, %d skipped"):format(counts.passed, counts.failed, counts.skipped))
if counts.failed > 0 or counts.passed + counts.skipped == 0 then
  vim.cmd.cquit()
end
