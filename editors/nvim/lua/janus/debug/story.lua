-- The story of a value: each step of the run that changes it, as a list to jump from.
local View = require("janus.view")
local configuration = require("janus.debug.configuration")
local control = require("janus.debug.control")
local message = require("janus.message")

local M = {}

local namespace = vim.api.nvim_create_namespace("janus.story")
local position_namespace = vim.api.nvim_create_namespace("janus.story.position")

local WIDEST_VALUE_COLUMN = 40

---@class janus.StoryPoint the configuration just after a change; the first is the value to begin with
---@field step integer
---@field value string
---@field label? integer
---@field text? string
---@field line? integer

---@class janus.Story the answer to `janus/story`
---@field name string
---@field first integer
---@field last integer
---@field isComplete boolean
---@field isSampled boolean
---@field isCancelled boolean
---@field points janus.StoryPoint[]
---@field breakpoints integer[]

---@class janus.StoryRow
---@field step integer
---@field point? janus.StoryPoint nothing for a stop at a breakpoint
---@field is_repeated? boolean more such stops come before the next change

---@class janus.StoryPanel
---@field view janus.View
---@field session table nvim-dap's
---@field place string
---@field run integer which run the rows describe
---@field rows janus.StoryRow[]
---@field story? janus.Story nothing while it is being found

---@type janus.StoryPanel?
local panel

---@param story janus.Story
---@return janus.StoryRow[]
local function rows_of(story)
  local rows = {}
  for _, point in ipairs(story.points) do
    table.insert(rows, { step = point.step, point = point })
  end
  for _, step in ipairs(story.breakpoints) do
    table.insert(rows, { step = step })
  end
  table.sort(rows, function(a, b)
    if a.step ~= b.step then
      return a.step < b.step
    end
    return a.point ~= nil and b.point == nil
  end)

  -- A breakpoint in a loop would bury the changes.
  local kept = {}
  for _, row in ipairs(rows) do
    local previous = kept[#kept]
    if previous and not previous.point and not row.point then
      previous.is_repeated = true
    else
      table.insert(kept, row)
    end
  end
  return kept
end

---@param text string
---@param width integer
---@return string
local function padded(text, width)
  return text .. (" "):rep(width - vim.fn.strdisplaywidth(text))
end

---@param rows janus.StoryRow[]
---@return string[][][] lines each a list of texts with their highlight groups
local function lines_of(rows)
  local step_width, value_width, origin_width = 0, 0, 0
  local function origin(point)
    return point.label and ("line %d ℓ%d"):format(point.line, point.label) or ""
  end
  for _, row in ipairs(rows) do
    step_width = math.max(step_width, #("%d"):format(row.step))
    if row.point then
      local width = math.min(WIDEST_VALUE_COLUMN, vim.fn.strdisplaywidth(row.point.value))
      value_width = math.max(value_width, width)
      origin_width = math.max(origin_width, vim.fn.strdisplaywidth(origin(row.point)))
    end
  end

  local lines = {}
  for _, row in ipairs(rows) do
    local line = { { ("step %" .. step_width .. "d  "):format(row.step), "JanusConfiguration" } }
    if row.point then
      table.insert(line, { padded(row.point.value, value_width) .. "  " })
      table.insert(line, { padded(origin(row.point), origin_width) .. "  ", "JanusLabel" })
      table.insert(line, { ((row.point.text or ""):gsub("%s*\n%s*", " ")) })
    else
      local text = row.is_repeated and "● breakpoint, and more after it" or "● breakpoint"
      table.insert(line, { text, "JanusLabel" })
    end
    table.insert(lines, line)
  end
  return lines
end

---@param view janus.View
---@param lines string[][][]
local function draw_lines(view, lines)
  local texts, marks = {}, {}
  for number, line in ipairs(lines) do
    local text = ""
    for _, part in ipairs(line) do
      table.insert(marks, { row = number - 1, first = #text, last = #text + #part[1], group = part[2] })
      text = text .. part[1]
    end
    texts[number] = text:gsub("%s+$", "")
  end
  view:set_text(table.concat(texts, "\n"))
  vim.api.nvim_buf_clear_namespace(view.buffer, namespace, 0, -1)
  for _, mark in ipairs(marks) do
    if mark.group then
      local options = { end_col = mark.last, hl_group = mark.group, strict = false }
      vim.api.nvim_buf_set_extmark(view.buffer, namespace, mark.row, mark.first, options)
    end
  end
end

---@param story janus.Story
---@return string
local function summary_of(story)
  local changes = math.max(0, #story.points - 1)
  local parts = { ("%d change%s"):format(changes, changes == 1 and "" or "s") }
  if story.isSampled then
    parts[1] = parts[1] .. ", sampled from those"
  end
  table.insert(parts, ("in steps %d to %d"):format(story.first, story.last))
  if story.isCancelled then
    table.insert(parts, "(cancelled)")
  elseif not story.isComplete then
    table.insert(parts, "(the run goes on)")
  end
  return table.concat(parts, " ")
end

---@param shown janus.StoryPanel
---@return boolean
local function is_out_of_date(shown)
  return shown.session.closed or shown.run ~= configuration.run_number()
end

--- Says what the list holds, and marks the change that gave the value that the debugger has now.
---@param shown janus.StoryPanel
local function draw_position(shown)
  local view, current = shown.view, configuration.current()
  vim.api.nvim_buf_clear_namespace(view.buffer, position_namespace, 0, -1)
  if not shown.story then
    return
  end
  local title = "Story of " .. shown.story.name
  if is_out_of_date(shown) then
    return view:set_heading(title .. ", out of date", "r: find it again  q: close", "DiagnosticWarn")
  end
  view:set_heading(("%s: %s"):format(title, summary_of(shown.story)), "<CR>: go there  q: close", "Comment")

  local latest
  for number, row in ipairs(shown.rows) do
    if current and row.point and row.step <= current.step then
      latest = number
    end
  end
  if latest then
    local mark = { line_hl_group = "JanusLastBlock" }
    vim.api.nvim_buf_set_extmark(view.buffer, position_namespace, latest - 1, 0, mark)
    view:reveal(latest, 0)
  end
end

---@param shown janus.StoryPanel
---@param note string
local function draw_progress(shown, note)
  shown.view:set_heading(("Story of %s: %s"):format(shown.place, note), "x: cancel  q: close", "Comment")
end

---@param shown janus.StoryPanel
local function cancel(shown)
  if not shown.story and not shown.session.closed then
    shown.session:request("janus/cancelStory", vim.empty_dict(), function() end)
  end
end

---@param shown janus.StoryPanel
local function go_there(shown)
  local row = shown.rows[vim.fn.line(".")]
  if is_out_of_date(shown) then
    message.warn("this story is of an earlier run; `r` finds it again.")
  elseif row then
    control.request("janus/goto", { step = row.step })
  end
end

--- One window serves every story, so its keys act on whichever is shown.
---@param source integer
---@return janus.View
local function new_view(source)
  local view = View.new("story", "janusstory", source, function() end)
  view:map("<CR>", "Go to this step", function()
    go_there(panel)
  end)
  for _, key in ipairs({ "x", "<C-C>" }) do
    view:map(key, "Stop looking, and show what was found", function()
      cancel(panel)
    end)
  end
  view:map("r", "Find the story again", function()
    M.open(panel.place)
  end)
  view:on_close(function()
    cancel(panel)
  end)
  configuration.on_change(view.group, function()
    if panel.session.closed and not panel.story then
      view:close()
    else
      draw_position(panel)
    end
  end)
  return view
end

---@param session table
---@param body { step: integer } of the event `janus/storyProgress`
function M.on_progress(session, body)
  if panel and panel.session == session and not panel.story and panel.view:is_open() then
    draw_progress(panel, ("looking at step %d…"):format(body.step))
  end
end

---@param place string a variable or a cell
function M.open(place)
  local session = control.session()
  if not session then
    return
  end
  local source = configuration.program()
  local view = panel and panel.view
  if view and view:is_open() and view.source == source then
    cancel(panel)
  else
    if view then
      view:close()
    end
    view = new_view(source)
  end
  local shown = { view = view, session = session, place = place, run = configuration.run_number(), rows = {} }
  panel = shown
  draw_lines(view, {})
  view:show_below()
  vim.api.nvim_set_current_win(vim.fn.bufwinid(view.buffer))
  draw_progress(shown, "looking…")

  local arguments = { expression = place, frameId = (session.current_frame or {}).id }
  session:request("janus/story", arguments, function(problem, story)
    if panel ~= shown or not view:is_open() then
      return
    end
    if problem then
      view:close()
      return message.warn(problem.message)
    end
    shown.story, shown.rows = story, rows_of(story)
    draw_lines(view, lines_of(shown.rows))
    draw_position(shown)
  end)
end

return M
