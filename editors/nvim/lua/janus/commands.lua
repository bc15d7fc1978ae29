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

---@class janus.Subcommand
---@field run fun(call: janus.Call)
---@field choices? fun(): string[] completes its argument; without it, the subcommand takes none

local EDGES = { "jumps", "all", "none" }
local RUN_OPTIONS = {
  "--backward", "--dialect", "--entry", "--input", "--ints", "--json", "--max-steps", "--semantics", "--set",
  "--store",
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

---@param action fun(buffer: integer, call: janus.Call)
---@param choices? fun(): string[]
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
  run = on_program(function(buffer, call)
    require("janus.run").start(buffer, call.words)
  end, one_of(RUN_OPTIONS)),
  graph = on_program(function(buffer, call)
    require("janus.graph").open(buffer, call.text and { procedure = call.text, inverse = false })
  end, procedure_names),
  inverse = on_program(function(buffer)
    require("janus.inverse").open(buffer)
  end),
  lens = on_program(function()
    vim.lsp.codelens.run()
  end),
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
  variables = { run = control.toggle_variables },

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
  local name, text = vim.trim(call.args):match("^(%S+)%s*(.*)$")
  local subcommand = SUBCOMMANDS[name]
  if not subcommand then
    message.warn(("`%s` is not a subcommand; see :help :Janus."):format(name))
  elseif text ~= "" and not subcommand.choices then
    message.warn(("`%s` takes no argument."):format(name))
  else
    subcommand.run({ text = text ~= "" and text or nil, words = vim.list_slice(call.fargs, 2) })
  end
end

---@param lead string the word being typed
---@param line string the command line up to the cursor
---@return string[]
function M.complete(lead, line)
  local name = line:match("J%a*%s+(%S+)%s")
  local choices = not name and vim.tbl_keys(SUBCOMMANDS)
    or (vim.tbl_get(SUBCOMMANDS, name, "choices") or free_text)()
  local matches = vim.tbl_filter(function(choice)
    return vim.startswith(choice, lead)
  end, choices)
  table.sort(matches)
  return matches
end

return M
