-- The window of variables: nvim-dap's own widget, kept true while the machine moves and its store changes.
local control = require("janus.debug.control")

local M = {}

--- One line a variable, so that a long array does not push the others out of sight.
local WINDOW = { width = 42, winfixwidth = true, wrap = false }

---@type table? nvim-dap's widget
local sidebar

--- Counts the drawings. One waits for the adapter half way, and must not go on once another has begun.
local drawing = 0

--- In place of nvim-dap's, which reports an error whenever a key repeats faster than the window is drawn.
---@param parent table a scope or a variable
---@param on_fetched fun(children: table[])
local function fetch_children(parent, on_fetched)
  local session = require("dap").session()
  if parent.variables or not session or parent.variablesReference == 0 then
    return on_fetched(parent.variables or {})
  end
  local asked_by = drawing
  session:request("variables", { variablesReference = parent.variablesReference }, function(_, reply)
    -- With no reply the machine has moved on, and its next stop draws the window again.
    if reply and asked_by == drawing then
      parent.variables = reply.variables
      for _, child in ipairs(reply.variables) do
        child.parent = parent
      end
      on_fetched(reply.variables)
    end
  end)
end

---@return table
local function new_sidebar()
  local widgets = require("dap.ui.widgets")
  local function render(view)
    drawing = drawing + 1
    if not view.tree then
      local own = { fetch_children = fetch_children, extra_context = { view = view } }
      local usual = require("dap.entity").scope.tree_spec
      view.tree = require("dap.ui").new_tree(vim.tbl_extend("keep", own, usual))
    end
    widgets.scopes.render(view)
  end
  local widget = vim.tbl_extend("keep", { render = render }, widgets.scopes)
  return widgets.sidebar(widget, WINDOW, "botright vsplit")
end

function M.toggle()
  if not sidebar and not control.session() then
    return
  end
  sidebar = sidebar or new_sidebar()
  sidebar.toggle()
  for _, window in ipairs(vim.fn.win_findbuf(sidebar.buf or -1)) do
    -- Shows that a value is cut. Set earlier, it would not outlast the window's change of buffer.
    vim.wo[window][0].list, vim.wo[window][0].listchars = true, "extends:…"
  end
  -- The window was made at half the screen's width, and then gave all the rest to its neighbour.
  if vim.o.equalalways then
    vim.cmd("horizontal wincmd =")
  end
end

--- nvim-dap asks for the variables only after a stop, and has no public way to ask again.
---@param session table
function M.reload(session)
  if session.current_frame then
    session:_request_scopes(session.current_frame)
  end
end

--- nvim-dap would leave the last values in the window when the session ends.
function M.redraw()
  if sidebar and sidebar.buf and vim.api.nvim_buf_is_loaded(sidebar.buf) then
    sidebar.refresh()
  end
end

return M
