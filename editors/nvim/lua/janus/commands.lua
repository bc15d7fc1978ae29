-- The subcommands of `:Janus`.
local control = require("janus.debug.control")
local launch = require("janus.debug.launch")
local message = require("janus.message")
local server = require("janus.server")
local source = require("janus.source")

local M = {}

---@class janus.Call
---@field text? string all that follows the subcommand, as typed
---@field words string[] the same, split at unescaped spaces
---@field lines? { first: integer, last: integer } the range before the command

---@class janus.Subcommand
---@field run fun(call: janus.Call)
---@field choices? fun(lead: string): string[] completes its argument; without it, the subcommand takes none
---@field takes_range? boolean

local EDGES = { "jumps", "all", "none" }
local RUN_OPTIONS = {
  "--backward", "--dialect", "--entry", "--input", "--ints", "--json", "--max-steps", "--semantics", "--set",
  "--store", "--value",
}

---@param list string[]
---@return fun(): string[]
local function one_of(list)
  return function()
    return list
  end
end

local free_text = one_of({})

---@return string[]
local function procedure_names()
  local buffer, names = source.current(), {}
  for _, line in ipairs(buffer and vim.api.nvim_buf_get_lines(buffer, 0, -1, false) or {}) do
    names[#names + 1] = line:match("^%s*procedure%s+([%w_'\128-\255]+)")
  end
  return names
end

---@param lead string
---@return string[]
local function procedures_or_options(lead)
  return vim.startswith(lead, "-") and RUN_OPTIONS or procedure_names()
end

---@param lead string
---@return string[]
local function files(lead)
  return vim.fn.getcompletion(lead, "file")
end

--- `:Janus run [entry] [options]`
---@param buffer integer
---@param call janus.Call
local function run_program(buffer, call)
  local first, rest = call.words[1], vim.list_slice(call.words, 2)
  if first and vim.startswith(first, "-") then
    require("janus.run").start(buffer, call.words)
  elseif #rest > 0 then
    require("janus.run").start(buffer, vim.list_extend({ "--entry", first }, rest))
  else
    require("janus.run").ask_and_start(buffer, { entry = first })
  end
end

---@param call janus.Call
local function show_story(call)
  local place = call.text or source.place_at_cursor()
  if place then
    require("janus.debug.story").open(place)
  else
    message.warn("name a variable or a cell, or put the cursor on one.")
  end
end

---@param action fun(buffer: integer, call: janus.Call)
---@param choices? fun(lead: string): string[]
---@return janus.Subcommand
local function on_program(action, choices)
  local function run(call)
    local buffer = source.current()
    if buffer then
      action(buffer, call)
    else
      message.warn("this buffer is not a Janus program.")
    end
  end
  return { run = run, choices = choices }
end

---@param request string
---@return janus.Subcommand
local function move(request)
  return {
    run = function()
      control.request(request)
    end,
  }
end

---@param command string
---@param choices? fun(): string[]
---@return janus.Subcommand
local function console(command, choices)
  local function run(call)
    control.console(table.concat({ command, call.text }, " "))
  end
  return { run = run, choices = choices }
end

---@type table<string, janus.Subcommand>
local SUBCOMMANDS = {
  run = on_program(run_program, procedures_or_options),
  ["run-backward"] = on_program(function(buffer, call)
    require("janus.run").ask_and_start(buffer, { entry = call.text, backward = true })
  end, procedure_names),
  graph = on_program(function(buffer, call)
    require("janus.graph").open(buffer, call.text and { procedure = call.text, inverse = false })
  end, procedure_names),
  ["save-graph"] = on_program(function(buffer, call)
    require("janus.graph").save(buffer, call.text and table.concat(call.words, " "))
  end, files),
  inverse = on_program(function(buffer)
    require("janus.inverse").open(buffer)
  end),
  lens = on_program(require("janus.lenses").choose),
  verify = on_program(function(buffer, call)
    require("janus.lenses").verify(buffer, call.text)
  end, procedure_names),
  format = {
    run = on_program(function(buffer, call)
      require("janus.format").lines(buffer, call.lines)
    end).run,
    takes_range = true,
  },
  hints = on_program(require("janus.hints").toggle),
  edges = on_program(function(buffer, call)
    if not vim.list_contains(EDGES, call.text) then
      message.warn("say which edges to show: jumps, all or none.")
    elseif server.expect_attached(buffer) then
      server.configure({ inlayHints = { edges = call.text } })
    end
  end, one_of(EDGES)),

  debug = on_program(function(buffer, call)
    launch.from_start(buffer, call.text)
  end, procedure_names),
  ["debug-from-end"] = on_program(function(buffer, call)
    launch.from_end(buffer, call.text)
  end, procedure_names),
  ["debug-backward"] = on_program(function(buffer, call)
    launch.from_result(buffer, call.text)
  end, procedure_names),
  restart = { run = control.restart },
  variables = { run = require("janus.debug.variables").toggle },
  story = { run = show_story, choices = free_text },

  back = move("stepBack"),
  ["back-in"] = move("janus/stepBackIn"),
  ["back-out"] = move("janus/stepBackOut"),
  reverse = move("reverseContinue"),
  ["last-change"] = {
    run = function(call)
      control.request("janus/lastChange", { expression = call.text })
    end,
    choices = free_text,
  },
  ["goto"] = console("goto", one_of({ "start", "end" })),
  watch = console("watch", free_text),
  unwatch = console("unwatch", free_text),
  ["break"] = console("break", procedure_names),
  unbreak = console("unbreak"),
  mark = console("mark", free_text),
  marks = console("marks"),
  ["return"] = console("return", free_text),
  set = console("set", free_text),
}

---@param call vim.api.keyset.create_user_command.command_args
function M.execute(call)
  local arguments = #call.fargs > 0 and vim.trim(call.args) or "lens"
  local name, text = arguments:match("^(%S+)%s*(.*)$")
  local subcommand = SUBCOMMANDS[name]
  if not subcommand then
    message.warn(("`%s` is not a subcommand; see :help :Janus."):format(name))
  elseif text ~= "" and not subcommand.choices then
    message.warn(("`%s` takes no argument."):format(name))
  elseif call.range > 0 and not subcommand.takes_range then
    message.warn(("`%s` takes no range."):format(name))
  else
    subcommand.run({
      text = text ~= "" and text or nil,
      words = vim.list_slice(call.fargs, 2),
      lines = call.range > 0 and { first = call.line1, last = call.line2 } or nil,
    })
  end
end

---@param lead string the word being typed
---@param line string the command line up to the cursor
---@return string[]
function M.complete(lead, line)
  local name = line:match("J%a*%s+(%S+)%s")
  local choices = not name and vim.tbl_keys(SUBCOMMANDS)
    or (vim.tbl_get(SUBCOMMANDS, name, "choices") or free_text)(lead)
  local matches = vim.tbl_filter(function(choice)
    return vim.startswith(choice, lead)
  end, choices)
  table.sort(matches)
  return matches
end

return M
