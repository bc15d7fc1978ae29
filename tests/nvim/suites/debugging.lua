local Editor = require("support.editor")
local expect = require("support.expect")
local paths = require("support.paths")

local PLUGIN = Editor.prepend(paths.plugin)

---@param options test.Start
---@return test.Editor
local function with_nvim_dap(options)
  options.before = { PLUGIN, Editor.prepend(paths.nvim_dap) }
  return Editor.attached(options)
end

--- Waits until the plugin and nvim-dap have both taken in the stop.
---@param editor test.Editor
---@param line integer
---@param note string what the line's virtual text says
local function expect_stop(editor, line, note)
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
local function expect_variable(editor, name, value)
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
  local function test(name, body)
    test_anywhere(name, body, not paths.nvim_dap and "NVIM_DAP_DIR names no checkout of nvim-dap" or nil)
  end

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

  test("the Debug lens replaces the session, whatever the file's name", function()
    local editor = with_nvim_dap({ example = "fib.ja", name = "a b${file}%é.ja" })
    editor:command("Janus debug-from-end")
    expect_stop(editor, 19, "at the end")
    editor:run_lens(15, "janus.debug")
    expect_stop(editor, 19, "step 0")
    expect.equal(editor:get("vim.tbl_count(require('dap').sessions())"), 1)
  end)
end
