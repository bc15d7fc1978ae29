-- An editor with nvim-dap, and what its tests wait for.
local Editor = require("support.editor")
local expect = require("support.expect")
local paths = require("support.paths")

local M = {}

--- Makes a suite's `test` skip where there is no nvim-dap.
---@param test fun(name: string, body: fun(), reason_to_skip?: string)
---@return fun(name: string, body: fun())
function M.only_with_nvim_dap(test)
  return function(name, body)
    test(name, body, not paths.nvim_dap and "NVIM_DAP_DIR names no checkout of nvim-dap" or nil)
  end
end

---@param options test.Start
---@return test.Editor
function M.start(options)
  options.before = { Editor.prepend(paths.plugin), Editor.prepend(paths.nvim_dap) }
  return Editor.attached(options)
end

--- Waits until the plugin and nvim-dap have both taken in the stop.
---@param editor test.Editor
---@param line integer
---@param note string what the line's virtual text says
function M.expect_stop(editor, line, note)
  editor:shows(note)
  editor:await(
    [[(function(session)
      local signs = session and vim.fn.sign_getplaced(1, { group = session.sign_group })[1].signs or {}
      return signs[1] and session.stopped_thread_id and signs[1].lnum
    end)(require("dap").session())]],
    line
  )
end

---@param editor test.Editor
---@param name string
---@param value string
function M.expect_variable(editor, name, value)
  expect.eventually(function()
    return editor:lua(
      [[
      for _, scope in ipairs(vim.tbl_get(require("dap").session(), "current_frame", "scopes") or {}) do
        for _, variable in ipairs(scope.variables or {}) do
          if variable.name == ... then
            return variable.value
          end
        end
      end
    ]],
      name
    )
  end, value, name)
end

return M
