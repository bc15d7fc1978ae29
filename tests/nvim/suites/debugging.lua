local Editor = require("support.editor")
local debugger = require("support.debugger")
local expect = require("support.expect")
local paths = require("support.paths")

local PLUGIN = Editor.prepend(paths.plugin)

local with_nvim_dap, expect_stop, expect_variable =
  debugger.start, debugger.expect_stop, debugger.expect_variable

--- Through nvim-dap's own commands and the configurations that it offers.
---@param editor test.Editor
local function expect_round_trip(editor)
  editor:lua("vim.ui.select = function(choices, _, choose) choose(choices[2]) end")
  editor:lua("vim.fn.cursor(18, 1) require('dap').toggle_breakpoint() require('dap').continue()")
  expect_stop(editor, 18, "step 20 · LoopBase")
  expect_variable(editor, "total", "3")
  editor:lua("require('dap').step_over()")
  expect_variable(editor, "n", "6")
  editor:lua("require('dap').step_back()")
  expect_variable(editor, "n", "3")
  editor:lua("require('dap').reverse_continue()")
  expect_stop(editor, 4, "step 0")
  expect_variable(editor, "total", "0")
end

return function(test_anywhere)
  local test = debugger.only_with_nvim_dap(test_anywhere)

  test("there and back, with nvim-dap loaded before the plugin", function()
    local before = { Editor.prepend(paths.nvim_dap), "require('dap')", PLUGIN }
    expect_round_trip(Editor.start({ example = "sum3.janus", before = before }))
  end)

  test("there and back, with nvim-dap added by :packadd after the file is open", function()
    local site = vim.fn.tempname()
    vim.fn.mkdir(site .. "/pack/test/opt", "p")
    assert(vim.uv.fs_symlink(paths.nvim_dap, site .. "/pack/test/opt/nvim-dap"))
    local editor = Editor.attached({ example = "sum3.janus", before = { PLUGIN, Editor.add_packages(site) } })
    editor:command("packadd nvim-dap")
    expect_round_trip(editor)
  end)

  test("there and back, with nvim-dap only put on the runtime path later", function()
    local editor = Editor.attached({ example = "sum3.janus" })
    editor:lua(Editor.prepend(paths.nvim_dap))
    expect_round_trip(editor)
  end)

  test("the user's own configurations are kept", function()
    local configure = "require('dap').configurations.janus = { { type = 'janus', request = 'launch',"
      .. " name = 'Mine', program = '${file}', store = { low = 55, high = 89 }, backward = true } }"
    local editor =
      Editor.start({ example = "fib.ja", before = { PLUGIN, Editor.prepend(paths.nvim_dap), configure } })
    editor:command("DapContinue")
    expect_stop(editor, 19, "at the end")
    editor:command("Janus reverse")
    editor:shows("at the start")
    expect_variable(editor, "n", "10")
  end)

  test("the backward moves", function()
    local editor = with_nvim_dap({ example = "sum3.janus" })
    editor:command("Janus debug-from-end")
    expect_stop(editor, 5, "step 22")
    editor:command("Janus back-in")
    expect_stop(editor, 18, "step 21 · undid")
    editor:command("Janus back")
    expect_stop(editor, 18, "step 20 · undid AssVar")
    editor:command("Janus last-change total")
    expect_stop(editor, 11, "undid AssVar")
    expect_variable(editor, "total", "0")
    editor:command("Janus back-out")
    expect_stop(editor, 5, "step 1 · undid Call")
    editor:command("Janus reverse")
    expect_stop(editor, 4, "at the start")
  end)

  test("watches, marks and the other console commands", function()
    local editor = with_nvim_dap({ example = "sum3.janus" })
    editor:command("Janus debug")
    expect_stop(editor, 4, "step 0")
    editor:command("Janus break sumMul3")
    editor:command("DapContinue")
    expect_stop(editor, 8, "step 2 · Call")
    editor:command("Janus mark inside")
    editor:command("Janus watch i if i = 2 || i = 7")
    editor:says("Watching `i`.")
    editor:command("DapContinue")
    expect_variable(editor, "i", "2")
    editor:command("Janus return inside")
    expect_stop(editor, 8, "step 2 ·")
    editor:command("Janus set n = 6")
    editor:says("n = 6")
    editor:command("Janus goto end")
    expect_stop(editor, 5, "at the end")
    expect_variable(editor, "total", "9")
    editor:command("Janus goto nowhere")
    editor:says("`nowhere` is neither a step number nor a mark")
  end)

  test("a fault is explained, and stepping back clears it", function()
    local editor = with_nvim_dap({ example = "wrong-fi.ja" })
    local faults = "#vim.diagnostic.get(0, { namespace = require('dap').session().ns })"
    editor:run_lens(10, "janus.debugFromEnd")
    expect_stop(editor, 8, "stuck")
    editor:shows("the assertion `paid > 0` should be false")
    editor:await(faults, 1)
    editor:command("Janus last-change")
    expect_stop(editor, 7, "undid AssVar")
    editor:hides("the assertion")
    expect.equal(editor:get(faults), 0)
  end)

  test("both blocks are marked, in the program and in the graph", function()
    local editor = with_nvim_dap({ example = "sum3.janus" })
    local function marked()
      return {
        editor:highlighted("janus", "JanusLastBlock"),
        editor:highlighted("janus", "JanusNextBlock"),
        editor:highlighted("janusgraph", "JanusLastBlock"),
        editor:highlighted("janusgraph", "JanusNextBlock"),
      }
    end
    editor:command("10substitute,if,/* é😀 */ if,")
    editor:command("Janus graph main")
    editor:command("Janus debug")
    expect_stop(editor, 4, "step 0")
    editor:type("<C-W>l")
    editor:command("Janus goto 5")
    expect_stop(editor, 13, "step 5 · IfFalse1")
    expect.eventually(marked, {
      { "(i % 3) == 0" },
      { "skip" },
      { "[(i % 3) == 0]8" },
      { "[skip]10", "(8,10)" },
    })
    editor:shows("π = if_false(8,11):loop1(7,13):call(3):[]")
    editor:command("DapTerminate")
    expect.eventually(marked, { {}, {}, {}, {} })
    editor:hides("step 5")
  end)

  test("the graph follows an uncall into the inverse", function()
    local editor = with_nvim_dap({ text = "uncall p\nprocedure p\n    x += 1" })
    editor:command("Janus debug")
    expect_stop(editor, 1, "step 0")
    editor:command("Janus graph")
    editor:command("DapStepInto")
    editor:shows("procedure p⁻¹")
    editor:shows("[x -= 1]")
  end)

  test("an endless run can be paused, and turned round", function()
    local editor = with_nvim_dap({ text = "from i = 0 loop\n    i += 1\nuntil i < 0" })
    editor:command("Janus debug")
    expect_stop(editor, 1, "step 0")
    editor:command("Janus goto end")
    editor:hides("step 0")
    editor:command("DapPause")
    editor:shows(" · ")
    editor:command("Janus goto start")
    expect_stop(editor, 1, "step 0 · undid")
  end)

  test("a stop below the end of a shortened buffer is still described", function()
    local editor = with_nvim_dap({ example = "sum3.janus" })
    editor:command("Janus debug")
    expect_stop(editor, 4, "step 0")
    editor:command("8,$delete")
    editor:command("Janus goto 5")
    editor:shows("step 5 · IfFalse1")
  end)

  test("the variables window follows the run", function()
    local editor = with_nvim_dap({ example = "sum3.janus" })
    editor:command("Janus debug-from-end")
    expect_stop(editor, 5, "at the end")
    editor:command("Janus variables")
    editor:shows("total: 3")
    editor:command("Janus reverse")
    editor:shows("total: 0")
    editor:command("Janus variables")
    editor:hides("total:")
  end)

  test("the variables window follows a change of the store, and empties at the end", function()
    local editor = with_nvim_dap({ example = "sum3.janus" })
    editor:command("Janus debug-from-end")
    expect_stop(editor, 5, "at the end")
    editor:command("Janus variables")
    editor:shows("total: 3")
    editor:command("Janus set total = 41")
    editor:shows("total: 41")
    editor:lua("require('dap').repl.execute('set total = 42')")
    editor:shows("total: 42")
    editor:command("DapTerminate")
    editor:hides("total:")
  end)

  test("the variables window shows where it cuts a value", function()
    local editor = with_nvim_dap({ text = "x += 1" .. ("0"):rep(60) })
    editor:command("Janus debug-from-end")
    expect_stop(editor, 1, "at the end")
    editor:command("Janus variables")
    editor:shows("000…")
  end)

  test("moves that come faster than the windows are drawn leave them right", function()
    local editor = with_nvim_dap({ example = "wrong-fi.ja" })
    editor:command("Janus debug-from-end")
    expect_stop(editor, 8, "stuck")
    editor:command("Janus variables")
    editor:command("Janus graph")
    editor:press("<C-W>b/bills<CR><CR>")
    editor:shows("[3]: 20")
    for _ = 1, 5 do
      editor:lua("require('dap').session():request('janus/goto', { step = 100 })")
      for _ = 1, 20 do
        editor:command("Janus back-in")
      end
    end
    editor:lua("require('dap').session():request('janus/goto', { step = 1 })")
    editor:shows("step: 1\n")
    editor:shows("[3]: 20")
    expect.equal(select(2, editor:screen():gsub("Machine", "")), 1)
    expect.equal(editor:get("#vim.diagnostic.get(1, { namespace = require('dap').session().ns })"), 0)
  end)

  test("every move, and a change of the store, clears a fault", function()
    local editor = with_nvim_dap({ example = "wrong-fi.ja" })
    local faults = "#vim.diagnostic.get(0, { namespace = require('dap').session().ns })"
    editor:command("Janus debug")
    expect_stop(editor, 14, "step 0")
    for _, move in ipairs({
      "Janus back",
      "Janus back-in",
      "Janus back-out",
      "Janus reverse",
      "Janus goto 2",
      "DapRestartFrame",
      "lua require('dap').step_back()",
      "lua require('dap').repl.execute('back-in')",
      "Janus set paid = 0",
    }) do
      editor:command("Janus goto end")
      expect_stop(editor, 8, "stuck")
      editor:await(faults, 1)
      editor:command(move)
      editor:hides("stuck")
      editor:shows(" step ")
      editor:hides("the assertion")
      editor:await(faults, 0)
    end
  end)

  test("inside an uncall, the note and the inverse show what runs", function()
    local editor = with_nvim_dap({ text = "uncall p\n\nprocedure p\n    /* é😀 */ x += 1\n    y += 2" })
    local function marked()
      return { editor:highlighted("janus", "JanusLastBlock"), editor:highlighted("janus", "JanusNextBlock") }
    end
    editor:command("Janus inverse")
    editor:command("Janus debug")
    expect_stop(editor, 1, "step 0")
    editor:hides("next:")
    editor:command("Janus goto 2")
    expect_stop(editor, 4, "next: x -= 1 ℓ10 · step 2")
    editor:shows("y -= 2 ℓ9")
    expect.eventually(marked, { { "y += 2", "y -= 2" }, { "x += 1", "x -= 1" } })
    editor:command("Janus back-out")
    expect_stop(editor, 1, "step 0")
    expect.eventually(function()
      return marked()[2]
    end, { "uncall p" })
  end)

  test("frames are named with their arguments", function()
    local editor = with_nvim_dap({ example = "fib.ja" })
    editor:command("Janus debug")
    expect_stop(editor, 19, "step 0")
    editor:command("Janus goto 4")
    expect_stop(editor, 6, "step 4")
    editor:lua("local ui = require('dap.ui.widgets') ui.sidebar(ui.frames, { width = 60 }).open()")
    editor:shows("fib(n = 9, low = 0, high = 0)")
  end)

  test("a note that has no room beside its line goes under it", function()
    local editor = with_nvim_dap({ text = "x += " .. ("1 + "):rep(33) .. "1" })
    editor:command("Janus debug")
    expect_stop(editor, 1, "step 0 · at the start")
  end)

  test("after an edit the marks give way to a notice, and a restart stops on the moved breakpoint", function()
    local editor = with_nvim_dap({ example = "sum3.janus" })
    editor:lua("vim.ui.select = function(choices, _, choose) choose(choices[2]) end")
    editor:command("11 | DapToggleBreakpoint")
    editor:command("DapContinue")
    expect_stop(editor, 11, "step 17")
    editor:press("8GO// one<CR>// two<Esc>")
    editor:shows("total += i ℓ9 →11  step 17 · IfTrue1 · old text; :Janus restart")
    expect.equal(editor:highlighted("janus", "JanusNextBlock"), {})
    editor:lua("require('dap').restart()")
    editor:hides("old text")
    expect_stop(editor, 13, "step 17")
    expect.equal(editor:highlighted("janus", "JanusNextBlock"), { "total += i" })
  end)

  test("breakpoints survive formatting, and one that is refused leaves the others", function()
    local editor = with_nvim_dap({ text = "x+=1\n   y+=2\n\n\n\nz+=3\n// nothing" })
    local signs = [[vim.tbl_map(function(sign)
      return sign.name .. " " .. vim.fn.getline(sign.lnum)
    end, vim.fn.sign_getplaced(1, { group = "dap_breakpoints" })[1].signs)]]
    for _, line in ipairs({ 2, 6, 7 }) do
      editor:command(line .. " | DapToggleBreakpoint")
    end
    editor:command("Janus format")
    editor:command("Janus debug")
    expect_stop(editor, 1, "step 0")
    local refused = "DapBreakpointRejected // nothing"
    editor:await(signs, { "DapBreakpoint y += 2", "DapBreakpoint z += 3", refused })
    editor:command("DapContinue")
    expect_stop(editor, 2, "step 1")
  end)

  test("debugging a program with errors goes to the first that stops it", function()
    local program = "call q\nprocedure unreached\n    x += x\nprocedure q\n/* é😀 */ y += y\nz += z"
    local editor = with_nvim_dap({ text = program })
    editor:lua("vim.notify = function(text) vim.g.notice = text end")
    editor:command("Janus debug")
    editor:await("{ vim.fn.line('.'), vim.fn.col('.') }", { 5, #"/* é😀 */ y += y" })
    editor:await("require('dap').session() == nil", true)
    expect.equal(editor:get("#vim.split(vim.g.notice, '\\n')"), 1)
  end)

  test("the Debug lens replaces the session, whatever the file's name", function()
    local editor = with_nvim_dap({ example = "fib.ja", name = "a b${file}%é.ja" })
    editor:command("Janus debug-from-end")
    expect_stop(editor, 19, "at the end")
    editor:run_lens(15, "janus.debug")
    expect_stop(editor, 19, "step 0")
    expect.equal(editor:get("vim.tbl_count(require('dap').sessions())"), 1)
  end)
end
