-- A Neovim started as a user's is, in a directory of its own, and driven over RPC.
local expect = require("support.expect")
local paths = require("support.paths")

--- An editor that blocks, at a prompt for example, is killed, which fails its test.
local LIFETIME_MS = 120000

--- A terminal that fills 1366 × 768 pixels. Every other setting is Neovim's default.
local LAPTOP_SCREEN = "set columns=150 lines=38"

---@class test.Editor
---@field channel integer
---@field directory string
---@field watchdog uv.uv_timer_t
local Editor = {}
Editor.__index = Editor

---@type test.Editor[]
local started = {}

---@class test.Start
---@field example? string a file of examples/, opened as a copy
---@field text? string the program, instead
---@field name? string of the file; none is opened without a program
---@field state? string the folder in which Neovim keeps what outlasts it
---@field before? string[] Lua that runs where init.lua would; by default it puts the plugin on the path

---@param directory string
---@return string Lua
function Editor.prepend(directory)
  return ("vim.opt.runtimepath:prepend(%q)"):format(directory)
end

---@param directory string
---@return string Lua
function Editor.add_packages(directory)
  return ("vim.opt.packpath:prepend(%q)"):format(directory)
end

---@param options test.Start
---@return test.Editor
function Editor.start(options)
  local directory = vim.fn.tempname()
  vim.fn.mkdir(directory)
  local command = { vim.v.progpath, "--embed", "--headless", "--clean", "-n" }
  vim.list_extend(command, { "--cmd", LAPTOP_SCREEN })
  for _, line in ipairs(options.before or { Editor.prepend(paths.plugin) }) do
    vim.list_extend(command, { "--cmd", "lua " .. line })
  end
  local lines = options.example and vim.fn.readfile(paths.examples .. "/" .. options.example)
    or options.text and vim.split(options.text, "\n", { trimempty = true })
  if lines then
    local name = options.name or options.example or "program.janus"
    vim.fn.writefile(lines, directory .. "/" .. name)
    vim.list_extend(command, { "--", name })
  end

  local state = options.state or directory
  local env = { XDG_STATE_HOME = state, XDG_CACHE_HOME = directory, XDG_DATA_HOME = directory }
  local channel = vim.fn.jobstart(command, { rpc = true, cwd = directory, env = env })
  local process, watchdog = vim.fn.jobpid(channel), assert(vim.uv.new_timer())
  watchdog:start(LIFETIME_MS, 0, function()
    vim.uv.kill(process, "sigkill")
  end)
  local editor = setmetatable({ channel = channel, directory = directory, watchdog = watchdog }, Editor)
  table.insert(started, editor)
  editor:await("vim.v.vim_did_enter", 1)
  return editor
end

--- Also waits for the language server.
---@param options test.Start
---@return test.Editor
function Editor.attached(options)
  local editor = Editor.start(options)
  editor:await("#vim.lsp.get_clients({ name = 'janus', bufnr = 0 })", 1)
  return editor
end

---@param code string
---@return any
function Editor:lua(code, ...)
  local result = vim.rpcrequest(self.channel, "nvim_exec_lua", code, { ... })
  if result ~= vim.NIL then
    return result
  end
end

---@param expression string Lua
---@return any
function Editor:get(expression, ...)
  return self:lua("return " .. expression, ...)
end

---@param expression string Lua
---@param expected any
function Editor:await(expression, expected)
  expect.eventually(function()
    return self:get(expression)
  end, expected, expression)
end

---@param line string
function Editor:command(line)
  vim.rpcrequest(self.channel, "nvim_command", line)
end

---@param keys string in the notation of mappings
function Editor:type(keys)
  self:lua("vim.api.nvim_feedkeys(vim.keycode(...), 'tx', false)", keys)
end

--- Presses keys one at a time, as a person does: the editor is idle between them, and stays in its mode.
---@param keys string in the notation of mappings
function Editor:press(keys)
  local rest = keys
  while rest ~= "" do
    local key = rest:match("^<%u[%w-]+>") or vim.fn.strcharpart(rest, 0, 1)
    rest = rest:sub(#key + 1)
    vim.rpcrequest(self.channel, "nvim_input", key == "<" and "<lt>" or key)
    -- A request is served only when the key has been dealt with, and not in the middle of a command.
    if not vim.rpcrequest(self.channel, "nvim_get_mode").blocking then
      self:get("0")
    end
  end
end

--- Waits for Neovim's own prompt, with the text that it offers.
---@param prompt string a part of it
---@param offered? string by default, any
function Editor:asks(prompt, offered)
  expect.eventually(function()
    local shown = self:get("vim.fn.getcmdprompt()")
    return { shown:find(prompt, 1, true) and prompt or shown, offered and self:get("vim.fn.getcmdline()") }
  end, { prompt, offered })
end

--- Types over the text that a prompt offers.
---@param text string
function Editor:answer(text)
  self:press("<C-U>" .. text .. "<CR>")
end

---@param name string
---@return string
function Editor:file(name)
  return table.concat(vim.fn.readfile(self.directory .. "/" .. name), "\n")
end

---@return string
function Editor:text()
  return self:get("table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\\n')")
end

--- What is drawn, with virtual text and every window.
---@return string
function Editor:screen()
  return self:lua([[
    vim.cmd.redraw()
    local rows = {}
    for row = 1, vim.o.lines - 1 do
      local cells = {}
      for column = 1, vim.o.columns do
        cells[column] = vim.fn.screenstring(row, column)
      end
      rows[row] = table.concat(cells):gsub("%s+$", "")
    end
    return table.concat(rows, "\n")
  ]])
end

---@return string
function Editor:messages()
  return self:get("vim.fn.execute('messages')")
end

---@param read fun(editor: test.Editor): string
---@param is_wanted boolean
---@return fun(editor: test.Editor, text: string)
local function awaiting(read, is_wanted)
  return function(editor, text)
    expect.eventually(function()
      return read(editor):find(text, 1, true) ~= nil
    end, is_wanted, ("finding %q"):format(text))
  end
end

Editor.shows = awaiting(Editor.screen, true)
Editor.hides = awaiting(Editor.screen, false)
Editor.says = awaiting(Editor.messages, true)

--- The text that each mark of a highlight group covers, in the buffers of a file type.
---@param filetype string
---@param group string
---@return string[]
function Editor:highlighted(filetype, group)
  return self:lua(
    [[
    local filetype, group = ...
    local texts = {}
    for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
      for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, -1, 0, -1, { details = true })) do
        local _, row, column, details = unpack(mark)
        if vim.bo[buffer].filetype == filetype and details.hl_group == group then
          local lines = vim.api.nvim_buf_get_text(buffer, row, column, details.end_row, details.end_col, {})
          table.insert(texts, table.concat(lines, "\n"))
        end
      end
    end
    return texts
  ]],
    filetype,
    group
  )
end

--- Runs the lens of a line that has this command, answering the menu as a user would.
---@param line integer
---@param command string
function Editor:run_lens(line, command)
  self:lua(
    [[
    local line, command = ...
    vim.fn.cursor(line, 1)
    vim.ui.select = function(choices, _, choose)
      choose(vim.iter(choices):find(function(choice) return choice.lens.command.command == command end))
    end
  ]],
    line,
    command
  )
  self:command("Janus lens")
end

--- An error in a callback fails no request, and is seen only among the messages.
function Editor.expect_no_errors()
  for _, editor in ipairs(started) do
    for line in vim.gsplit(editor:messages(), "\n") do
      assert(not (line:find("Error") or line:find("^E%d+:")), line)
    end
  end
end

---@return string
function Editor.describe_all()
  local descriptions = vim.tbl_map(function(editor)
    return select(2, pcall(function()
      return editor:screen():gsub("\n[~%s│]*\n", "\n"):gsub("   +", "   ") .. editor:messages()
    end))
  end, started)
  return table.concat(descriptions, "\n")
end

function Editor.close_all()
  for _, editor in ipairs(started) do
    pcall(vim.rpcnotify, editor.channel, "nvim_command", "qall!")
    vim.fn.jobwait({ editor.channel })
    editor.watchdog:close()
    vim.fs.rm(editor.directory, { recursive = true, force = true })
  end
  started = {}
end

return Editor
