-- Contracts: their verdicts, the way from a refutation to the debugger, and the help with writing.
local Editor = require("support.editor")
local debugger = require("support.debugger")
local expect = require("support.expect")

local BUMP = [[
//@ requires x >= 0 && x < 4
//@ ensures x >= old(x)
procedure bump(int x)
    if x > 1 then
        x += 10
    fi x > 12

procedure halve(int z)
    z /= 2

procedure main()
    int n = 4
    int m
    call halve(n)
    call bump(m)]]

--- Takes the first code action at the cursor whose title starts so.
---@param editor test.Editor
---@param title string
local function choose_action(editor, title)
  editor:lua(
    [[
    local title = ...
    vim.ui.select = function(choices, _, choose)
      choose(vim.iter(choices):find(function(choice) return vim.startswith(choice.action.title, title) end))
    end
    vim.lsp.buf.code_action()
  ]],
    title
  )
end

local WARNED_LINES = "vim.tbl_map(function(found) return found.lnum + 1 end, vim.diagnostic.get(0))"

return function(test)
  local test_with_nvim_dap = debugger.only_with_nvim_dap(test)

  test("a wrong fi is refuted, and a quick fix mends it", function()
    local editor = Editor.attached({ text = BUMP })
    editor:shows("✗ Refuted by x = 2: debug | Run…")
    editor:await(WARNED_LINES, { 6 })
    editor:press("6G$")
    expect.eventually(function()
      choose_action(editor, "Write `fi")
      vim.wait(500)
      return editor:get("vim.fn.getline(6)") ~= "    fi x > 12"
    end, true)
    editor:await(WARNED_LINES, {})
    -- Z3 may not be installed.
    expect.eventually(function()
      local screen = editor:screen()
      return (screen:find("✓ Proved | Run…") or screen:find("Tested on 4 inputs | Run…")) ~= nil
    end, true)
  end)

  test("a procedure without a contract is verified on request, and gets one suggested", function()
    local editor = Editor.attached({ text = BUMP })
    editor:shows("Show graph | Verify")
    editor:press("9G:Janus verify<CR>")
    editor:shows("✗ Refuted by z = 1")
    editor:press("8G")
    choose_action(editor, "Suggest a contract")
    editor:await([[vim.fn.getline(8):match("^//@ requires .*z") ~= nil]], true)
    editor:await(WARNED_LINES, { 6 })
  end)

  test("clauses are coloured without the server", function()
    local editor = Editor.start({ text = "//@ ensures forall k in 0..2: old(x) > k // why" })
    local groups = [[vim.tbl_map(function(column)
      return vim.fn.synIDattr(vim.fn.synID(1, column, 1), "name")
    end, { 5, 13, 22, 25, 31, 45 })]]
    local form = "janusClauseForm"
    editor:await(groups, { "janusClauseKeyword", form, form, "janusNumber", form, "janusComment" })
  end)

  test_with_nvim_dap("the lens of a refutation stops at the fault, ready to step back", function()
    local editor = debugger.start({ text = BUMP })
    editor:shows("✗ Refuted by x = 2")
    editor:run_lens(3, "janus.debugInput")
    debugger.expect_stop(editor, 6, "x > 12")
    debugger.expect_variable(editor, "x", "12")
    editor:command("Janus back")
    debugger.expect_variable(editor, "x", "2")
  end)

  test_with_nvim_dap("a broken ensures is debugged too, in the text as it is now", function()
    local editor = debugger.start({ text = BUMP })
    editor:command("5s/+= 10/-= 10/ | 6s/x > 12/x < 0/")
    editor:await(WARNED_LINES, { 2 })
    editor:shows("✗ Refuted by x = 2: debug")
    editor:run_lens(3, "janus.debugInput")
    debugger.expect_stop(editor, 6, "`bump` ensures `x >= old(x)`")
    debugger.expect_variable(editor, "x", "-8")
    editor:command("Janus reverse")
    debugger.expect_variable(editor, "x", "2")
  end)
end
