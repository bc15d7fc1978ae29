-- A read-only window beside a program, which follows its edits.
local server = require("janus.server")

local HEIGHT_BELOW = 10

---@class janus.View
---@field buffer integer
---@field source integer the program's buffer
---@field group integer autocommands that end with the view
local View = {}
View.__index = View

---@param kind string names the buffer
---@param filetype string
---@param source integer
---@param refresh fun() called after each edit of the program
---@return janus.View
function View.new(kind, filetype, source, refresh)
  local buffer = vim.api.nvim_create_buf(false, true)
  local group = vim.api.nvim_create_augroup("janus.view." .. buffer, {})
  local file = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(source), ":t")
  vim.api.nvim_buf_set_name(buffer, ("janus://%d/%s of %s"):format(source, kind, file))
  vim.b[buffer].janus_source = source
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].modeline = false
  vim.bo[buffer].undolevels = -1
  vim.bo[buffer].filetype = filetype

  local view = setmetatable({ buffer = buffer, source = source, group = group }, View)
  view:map("q", "Close the " .. kind, function()
    view:close()
  end)
  server.on_change(source, group, refresh)
  vim.api.nvim_create_autocmd("BufWipeout", {
    group = group,
    buffer = buffer,
    callback = function()
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
  vim.api.nvim_create_autocmd("BufDelete", {
    group = group,
    buffer = source,
    callback = vim.schedule_wrap(function()
      view:close()
    end),
  })
  return view
end

---@return boolean
function View:is_open()
  return vim.api.nvim_buf_is_valid(self.buffer)
end

---@param view janus.View
---@param placement vim.api.keyset.win_config
---@return integer window
local function open_window(view, placement)
  local window = vim.api.nvim_open_win(view.buffer, false, placement)
  local options = vim.wo[window][0]
  options.number, options.relativenumber, options.signcolumn, options.spell = false, false, "no", false
  options.wrap, options.linebreak, options.breakindent, options.breakindentopt = true, true, true, "shift:8"
  options.scrolloff = 3
  return window
end

--- Gives the view a window beside the program in this tab page. The cursor stays where it is.
function View:show()
  if vim.fn.bufwinid(self.buffer) ~= -1 then
    return
  end
  -- Views share one column, since a laptop's screen has no room for a third.
  local placement = { split = "right", win = math.max(0, vim.fn.bufwinid(self.source)) }
  for _, window in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    if vim.b[vim.api.nvim_win_get_buf(window)].janus_is_beside == self.source then
      placement = { split = "below", win = window }
    end
  end
  vim.b[self.buffer].janus_is_beside = self.source
  open_window(self, placement)
end

--- The same, across the bottom of the tab page.
function View:show_below()
  if vim.fn.bufwinid(self.buffer) == -1 then
    local height = math.min(HEIGHT_BELOW, math.floor(vim.o.lines / 2))
    local options = vim.wo[open_window(self, { split = "below", win = -1, height = height })][0]
    options.wrap, options.winfixheight = false, true
  end
end

--- Moves the cursor of the view's windows, which scrolls that place into sight.
---@param line integer from 1
---@param column integer from 0
function View:reveal(line, column)
  for _, window in ipairs(vim.fn.win_findbuf(self.buffer)) do
    vim.api.nvim_win_set_cursor(window, { line, column })
  end
end

---@param callback fun()
function View:on_close(callback)
  vim.api.nvim_create_autocmd("BufUnload", { group = self.group, buffer = self.buffer, callback = callback })
end

function View:close()
  if self:is_open() then
    vim.api.nvim_buf_delete(self.buffer, { force = true })
  end
end

---@param key string
---@param description string
---@param action fun()
function View:map(key, description, action)
  vim.keymap.set("n", key, action, { buffer = self.buffer, desc = description, nowait = true })
end

---@param text string
function View:set_text(text)
  local lines = vim.split(text:gsub("\r\n?", "\n"):gsub("\n+$", ""), "\n")
  vim.bo[self.buffer].modifiable = true
  vim.api.nvim_buf_set_lines(self.buffer, 0, -1, false, lines)
  vim.bo[self.buffer].modifiable = false
end

--- Sets the line above the text.
---@param title string
---@param note string cut short in a narrow window
---@param note_highlight string
function View:set_heading(title, note, note_highlight)
  local function literal(text)
    return (text:gsub("%%", "%%%%"))
  end
  local heading = (" %s  %%#%s#%s%%*%%<"):format(literal(title), note_highlight, literal(note))
  for _, window in ipairs(vim.fn.win_findbuf(self.buffer)) do
    vim.wo[window][0].winbar = heading
  end
end

return View
