local Editor = require("support.editor")
local expect = require("support.expect")
local paths = require("support.paths")

local APPEND_PLUGIN = ("vim.opt.runtimepath:append(%q)"):format(paths.plugin)

return function(test)
  for _, extension in ipairs({ "janus", "ja", "jan" }) do
    test(("a .%s file gets the server and labels with no setup call"):format(extension), function()
      local editor = Editor.attached({ example = "sum3.janus", name = "sum3." .. extension })
      expect.equal(editor:get("vim.g.loaded_zipPlugin ~= nil"), true)
      expect.equal(editor:get("vim.bo.filetype"), "janus")
      editor:shows("total += i ℓ9")
      expect.equal(editor:messages(), "")
    end)
  end

  test("the zip plugin keeps its archives, also when it loads first", function()
    local editor = Editor.attached({ example = "fib.ja", before = { APPEND_PLUGIN } })
    expect.equal(editor:get("vim.fn.exists('#zip#BufReadCmd#*.zip')"), 1)
    expect.equal(editor:get("vim.fn.exists('#zip#BufReadCmd#omni.ja')"), 1)
    expect.equal(editor:get("vim.filetype.match({ filename = 'README.ja' })"), "text")
  end)

  test("a plugin manager may add the folder and source the plugin itself", function()
    local editor = Editor.attached({
      example = "fib.ja",
      before = { APPEND_PLUGIN, "vim.cmd.runtime('plugin/janus.lua')" },
    })
    editor:shows("high += 1 ℓ3")
  end)

  test("it loads as a package", function()
    local site = vim.fn.tempname()
    vim.fn.mkdir(site .. "/pack/janus/start", "p")
    assert(vim.uv.fs_symlink(paths.plugin, site .. "/pack/janus/start/janus"))
    local editor = Editor.attached({ example = "fib.ja", before = { Editor.add_packages(site) } })
    editor:shows("high += 1 ℓ3")
  end)

  test("a missing binary is explained", function()
    local editor =
      Editor.start({ example = "fib.ja", before = { Editor.prepend(paths.plugin), "vim.env.PATH = ''" } })
    editor:says("`janus` was not found; see :help janus-binary.")
    for _, command in ipairs({ "run", "graph", "inverse" }) do
      editor:command("messages clear | Janus " .. command)
      editor:says("`janus` was not found")
    end
    editor:command("checkhealth janus")
    editor:shows("ERROR janus was not found")
  end)

  test("the server's command names the binary for runs too", function()
    local configure = ("vim.lsp.config('janus', { cmd = { %q, 'lsp' } })"):format(vim.fn.exepath("janus"))
    local editor = Editor.attached({
      example = "fib.ja",
      before = { Editor.prepend(paths.plugin), "vim.env.PATH = ''", configure },
    })
    editor:command("Janus run")
    editor:shows("low = 55")
  end)

  test(":checkhealth reports the binary, the server and nvim-dap", function()
    local editor = Editor.attached({ example = "fib.ja" })
    editor:command("checkhealth janus")
    editor:shows("OK " .. vim.trim(vim.fn.system({ "janus", "--version" })))
    editor:shows("OK the language server is attached to fib.ja")
    editor:shows("WARNING nvim-dap is not installed")
    editor:hides("ERROR")
  end)
end
