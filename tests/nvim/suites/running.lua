local Editor = require("support.editor")
local expect = require("support.expect")

return function(test)
  test("the Run lens runs the buffer's text, and stays", function()
    local editor = Editor.attached({ example = "fib.ja" })
    editor:command("16substitute/10/12/")
    editor:run_lens(15, "janus.run")
    editor:shows("low = 144")
    editor:shows("Run | Debug")
    expect.equal(editor:get("vim.fn.bufname()"), "fib.ja")
  end)

  test("options are passed on, and each run replaces the last", function()
    local editor = Editor.start({ example = "fib.ja" })
    editor:command("Janus run")
    editor:shows("low = 55")
    editor:command("Janus run --set n=100")
    editor:shows("low = 354224848179261915075")
    editor:hides("low = 55")
    expect.equal(editor:get("#vim.api.nvim_list_wins()"), 2)
  end)

  test("a heading parts what the program prints from the store", function()
    for _, case in ipairs({
      {
        text = "procedure main()\nint a[90]\nint b\nshow(b)\nshow(a)\nb += 1",
        command = "Janus run",
        screen = "0, 0}\nThe final store:\na[90] = {0",
      },
      {
        text = "a b\nprocedure p\nb += 7\nwrite b\nprocedure main\ncall p",
        command = "Janus run --entry p",
        screen = "\n7\nThe final store:\na = 0\nb = 7",
      },
      {
        text = "procedure p(int x)\nshow(x)\nx += 1\nprocedure main()\nint a\ncall p(a)",
        command = "Janus run p --set x=1",
        screen = "\nx = 1\nThe final store:\nx = 2",
      },
    }) do
      local editor = Editor.attached({ text = case.text })
      editor:command(case.command)
      editor:shows(case.screen)
    end
  end)

  test("a fault is shown from its first line, even in a small window", function()
    local editor = Editor.start({ example = "wrong-fi.ja" })
    editor:command("set lines=20 | Janus run")
    local output = "vim.fn.getbufline(vim.fn.winbufnr(2), 1, '$')"
    editor:await(("vim.list_contains(%s, '[Process exited 1]')"):format(output), true)
    editor:shows("error[assertion-failed]")
    editor:shows("--> wrong-fi.ja:8:8")
  end)

  test("closing the output ends an endless run", function()
    local editor = Editor.start({ text = "from i = 0 loop i += 1 until i < 0" })
    editor:command("Janus run")
    editor:type("<C-W>j")
    local process = editor:get("vim.fn.jobpid(vim.bo.channel)")
    expect.equal(vim.uv.kill(process, 0), 0)
    editor:type("q")
    expect.eventually(function()
      return vim.uv.kill(process, 0) == nil
    end, true)
  end)

  test("a file's name stays text", function()
    local editor = Editor.attached({ example = "fib.ja", name = "-a b|c%#'$(x)é.ja" })
    editor:run_lens(15, "janus.run")
    editor:shows("low = 55")
    editor:command("Janus inverse")
    editor:shows("high -= 1")
  end)

  test("a command that cannot work says why", function()
    local editor = Editor.attached({ example = "fib.ja" })
    editor:run_lens(15, "janus.debug")
    editor:says("debugging needs the nvim-dap plugin")
    for _, case in ipairs({
      { "Janus back", "no program is being debugged" },
      { "Janus sideways", "`sideways` is not a subcommand" },
      { "Janus inverse now", "`inverse` takes no argument" },
      { "setlocal readonly | 1delete | Janus run", "the file could not be written. E45" },
      { "new | Janus run", "this buffer is not a Janus program" },
      { "setlocal filetype=janus | Janus run", "write this buffer to a file first" },
    }) do
      editor:command(case[1])
      editor:says(case[2])
    end
  end)

  test("subcommands and their arguments complete", function()
    local editor = Editor.start({ example = "fib.ja" })
    for line, choices in pairs({
      ["Janus ba"] = { "back", "back-in", "back-out" },
      ["Janus graph "] = { "fib", "main" },
      ["Janus edges n"] = { "none" },
      ["Janus run --json --ba"] = { "--backward" },
      ["Janus back "] = {},
    }) do
      expect.equal(editor:get("vim.fn.getcompletion(..., 'cmdline')", line), choices)
    end
  end)
end
