local Editor = require("support.editor")
local expect = require("support.expect")
local paths = require("support.paths")

return function(test)
  -- Plugin managers build tags only for a repository's own doc/, so these are committed.
  test("the tags are those of the page", function()
    local directory = vim.fn.tempname()
    vim.fn.mkdir(directory)
    assert(vim.uv.fs_copyfile(paths.plugin .. "/doc/janus.txt", directory .. "/janus.txt"))
    vim.cmd.helptags(vim.fn.fnameescape(directory))
    expect.equal(vim.fn.readfile(paths.plugin .. "/doc/tags"), vim.fn.readfile(directory .. "/tags"))
  end)

  test("every subcommand has an entry", function()
    local editor = Editor.start({})
    local entries = vim.tbl_map(function(name)
      return ":Janus-" .. name
    end, editor:get("vim.fn.getcompletion('Janus ', 'cmdline')"))
    expect.equal(editor:get("vim.fn.sort(vim.fn.getcompletion(':Janus-', 'help'))"), entries)
    editor:command("help janus")
    editor:shows("There is no setup call.")
  end)
end
