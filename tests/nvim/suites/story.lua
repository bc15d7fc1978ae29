local debugger = require("support.debugger")
local expect = require("support.expect")

local ENDLESS = "from i = 0 loop\n    i += 1\nuntil i < 0"

---@param options test.Start
---@param line integer of the first block
---@return test.Editor
local function at_start(options, line)
  local editor = debugger.start(options)
  editor:command("Janus debug")
  debugger.expect_stop(editor, line, "step 0")
  return editor
end

return function(test_anywhere)
  local test = debugger.only_with_nvim_dap(test_anywhere)

  test("it lists each change and breakpoint, and Enter goes there", function()
    local editor = at_start({ example = "sum3.janus" }, 4)
    editor:command("11 | DapToggleBreakpoint")
    editor:command("4 | DapToggleBreakpoint")
    editor:command("5 | DapToggleBreakpoint")
    editor:press("8G^:Janus story<CR>")
    editor:shows("Story of i: 3 changes in steps 0 to 22")
    expect.equal(vim.split(editor:text(), "\n"), {
      "step  0  0",
      "step  0  ● breakpoint, and more after it",
      "step  3  1  line 8 ℓ6    i += 1",
      "step  9  2  line 16 ℓ12  i += 1",
      "step 15  3  line 16 ℓ12  i += 1",
      "step 17  ● breakpoint",
    })
    editor:press("4G<CR>")
    debugger.expect_stop(editor, 9, "step 9 · AssVar")
    debugger.expect_variable(editor, "i", "2")
    editor:command("Janus goto 16")
    editor:await("vim.fn.line('.', vim.fn.win_getid(2))", 5)
  end)

  test("a cell is taken from the cursor, and an uncall's changes are told as they run", function()
    local editor = at_start({ text = "call p\nuncall p\nprocedure p\n    cells[1] += 7" }, 1)
    editor:press("4G^l:Janus story<CR>")
    editor:shows("Story of cells[1]: 2 changes")
    editor:shows("7  line 4 ℓ6  cells[1] += 7")
    editor:shows("0  line 4 ℓ9  cells[1] -= 7")
  end)

  test("a new store puts it out of date, and r finds it again", function()
    local editor = at_start({ example = "sum3.janus" }, 4)
    editor:command("Janus story i")
    editor:shows("3 changes")
    editor:command("Janus set n = 2")
    editor:shows("Story of i, out of date")
    editor:press("<CR>")
    editor:says("of an earlier run")
    editor:press("r")
    editor:shows("Story of i: 5 changes")
  end)

  test("an endless run shows progress, and is cancelled", function()
    local editor = at_start({ text = ENDLESS }, 1)
    editor:command("Janus story i")
    editor:shows("looking at step")
    editor:press("x")
    editor:shows("(cancelled)")
    editor:shows("i += 1\nstep")
    debugger.expect_stop(editor, 1, "step 0")
  end)

  test("a second story, closing the window and ending the session each end the search", function()
    local editor = at_start({ text = "j += 1\n" .. ENDLESS }, 1)
    editor:lua("_G.answers = 0")
    editor:lua("require('dap').listeners.after['janus/story'].test = function() answers = answers + 1 end")
    editor:command("Janus story i")
    editor:shows("Story of i: looking at step")
    editor:command("Janus story j")
    editor:shows("Story of j: looking at step")
    editor:await("answers", 1)
    editor:press("q")
    editor:await("answers", 2)
    editor:command("Janus story i")
    editor:shows("looking at step")
    editor:command("DapTerminate")
    editor:hides("looking")
  end)

  test("a name that is no variable is explained", function()
    local editor = at_start({ example = "fib.ja" }, 19)
    editor:command("Janus story nothing")
    editor:says("`nothing`")
    expect.equal(editor:get("#vim.api.nvim_list_wins()"), 1)
  end)
end
