-- Running and debugging any procedure, with Neovim's own prompts for its values.
local Editor = require("support.editor")
local debugger = require("support.debugger")
local expect = require("support.expect")

local SUM = [[
procedure sum(int a[], stack s, int total)
    total += a[0] + a[1] + top(s)

procedure main()
    int unused
    unused += 1]]

local READS = "x y\nprocedure main\n    read x\n    read y\n    y += x"

---@param editor test.Editor
---@param answers string[] for the parameters of `sum`
local function answer_sum(editor, answers)
  for index, answer in ipairs(answers) do
    editor:asks(("(%d/3)"):format(index))
    editor:answer(answer)
  end
end

return function(test)
  local test_with_nvim_dap = debugger.only_with_nvim_dap(test)

  test("a lens asks for each argument, and the next editor remembers them", function()
    local editor = Editor.attached({ text = SUM })
    editor:run_lens(2, "janus.run")
    answer_sum(editor, { "{10, 20}", "<5, 4]", "-1" })
    editor:shows("total = 34")

    local second = Editor.start({ state = editor.directory })
    second:command("edit " .. vim.fn.fnameescape(editor.directory .. "/program.janus") .. " | Janus run sum")
    second:asks("Start of sum (1/3): int a[] = ", "{10, 20}")
    second:press("<CR>")
    second:asks("stack s = ", "<5, 4]")
    second:press("<CR>")
    second:asks("int total = ", "-1")
    second:answer("0")
    second:shows("total = 35")
  end)

  test("the command alone offers the lenses of the cursor's procedure", function()
    local editor = Editor.attached({ text = SUM })
    editor:lua("vim.ui.select = function(choices, menu) vim.g.menu = { menu.prompt, #choices } end")
    editor:press("2G:Janus<CR>")
    editor:await("vim.g.menu", { "procedure sum(int a[], stack s, int total)", 6 })
    editor:press("G:Janus<CR>")
    editor:await("vim.g.menu", { "procedure main()", 7 })
  end)

  test("a wrong value gets a message, and is offered again", function()
    local editor = Editor.attached({ example = "fib.ja" })
    editor:command("Janus run fib")
    editor:asks("int n = ")
    editor:answer("ten")
    editor:asks("`ten` is not an integer. Start of fib (1/3): int n = ", "ten")
    editor:answer("10")
    for _, name in ipairs({ "low", "high" }) do
      editor:asks(name .. " = ")
      editor:answer("0")
    end
    editor:shows("low = 55")
  end)

  test("Escape gives up, and nothing runs", function()
    local editor = Editor.attached({ example = "fib.ja" })
    editor:command("Janus run fib")
    editor:asks("int n = ")
    local example = editor:get("vim.fn.getcmdline()")
    editor:answer("777")
    editor:asks("int low = ")
    editor:press("<Esc>")
    editor:await("vim.fn.mode()", "n")
    editor:command("Janus run fib")
    editor:asks("int n = ", example)
    editor:press("<Esc>")
    expect.equal(editor:get("#vim.api.nvim_list_wins()"), 1)
  end)

  test("a procedure runs backwards from its result", function()
    local editor = Editor.attached({ text = SUM })
    editor:run_lens(1, "janus.runBackward")
    editor:await("vim.fn.getcmdprompt()", "Result of sum (1/3): int a[] = ")
    answer_sum(editor, { "{10, 20}", "<5]", "100" })
    editor:shows("total = 65")
  end)

  test("`read` is asked for its values, unless an option gives them", function()
    local editor = Editor.attached({ text = READS })
    editor:command("Janus run")
    editor:asks("Values for `read`", "")
    editor:answer("-1, x")
    editor:asks(". Values for `read`", "-1, x")
    editor:answer("-1, 43")
    editor:shows("y = 42")
    editor:command("Janus run --max-steps 100")
    editor:asks("Values for `read`", "-1, 43")
    editor:answer("1, 2")
    editor:shows("y = 3")
    editor:command("Janus run --input 4,5")
    editor:shows("y = 9")
  end)

  test("going backwards, `read` is asked for the tape that it left", function()
    local editor = Editor.attached({ text = READS })
    editor:command("Janus run-backward")
    for _, case in ipairs({ { "x = ", "20" }, { "y = ", "42" }, { "The tape as `read` left it", "5, 6" } }) do
      editor:asks(case[1])
      editor:answer(case[2])
    end
    editor:shows("x = 5\ny = 6")
  end)

  test("a damaged file of remembered values is replaced", function()
    local editor = Editor.attached({ text = READS })
    editor:lua("vim.fn.writefile({ '[1, ' }, vim.fn.stdpath('state') .. '/janus-inputs.json')")
    for _, offered in ipairs({ "", "1, 2" }) do
      editor:command("Janus run")
      editor:asks("Values for `read`", offered)
      editor:answer("1, 2")
      editor:shows("y = 3")
    end
  end)

  test_with_nvim_dap("a procedure is debugged from its start, and from its result", function()
    local editor = debugger.start({ text = SUM })
    editor:run_lens(1, "janus.debug")
    answer_sum(editor, { "{10, 20}", "<5]", "7" })
    debugger.expect_stop(editor, 2, "step 0")
    debugger.expect_variable(editor, "total", "7")
    editor:run_lens(1, "janus.debugBackward")
    answer_sum(editor, { "{10, 20}", "<5]", "100" })
    editor:shows("at the end")
    editor:command("Janus reverse")
    debugger.expect_variable(editor, "total", "65")
    editor:command("Janus restart")
    debugger.expect_variable(editor, "total", "100")
  end)

  test_with_nvim_dap("nvim-dap's own start asks for `read` too", function()
    local editor = debugger.start({ text = READS })
    editor:lua("vim.ui.select = function(choices, _, choose) choose(choices[3]) end")
    editor:command("DapContinue")
    editor:asks("Values for `read`", "")
    editor:answer("20, 22")
    debugger.expect_stop(editor, 5, "at the end")
    debugger.expect_variable(editor, "y", "42")
  end)
end
