-- The inverse program, side by side with the original.
local View = require("janus.view")
local server = require("janus.server")

local M = {}

---@type table<integer, janus.View> by the program's buffer
local views = {}

---@param view janus.View
local function refresh(view)
  server.request(view.source, "janus/inverse", {}, function(inverse)
    if not view:is_open() or not inverse then
      return
    end
    if type(inverse.text) == "string" then
      view:set_text(inverse.text)
      view:set_heading("Inverse", "q: close", "Comment")
    else
      -- The last good text stays, so that the window does not flicker while a line is half typed.
      view:set_heading("Inverse, out of date", inverse.problem, "DiagnosticWarn")
    end
  end)
end

---@param source integer
function M.open(source)
  if not server.expect_attached(source) then
    return
  end
  if not (views[source] and views[source]:is_open()) then
    views[source] = View.new("inverse", "janus", source, function()
      refresh(views[source])
    end)
  end
  views[source]:show()
  refresh(views[source])
end

return M
