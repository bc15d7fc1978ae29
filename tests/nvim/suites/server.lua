local Editor = require("support.editor")
local expect = require("support.expect")
local paths = require("support.paths")

local DIAGNOSTICS = [[vim.tbl_map(function(found)
  return { found.lnum + 1, vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col), found.col }
end, vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }))]]

return function(test)
  test("`x` in its own update is an error, until it is edited away", function()
    local editor = Editor.attached({ text = "y += 1\n/* é😀 */ x += y + x" })
    editor:await(DIAGNOSTICS, { { 2, "x", #"/* é😀 */ x += y + " } })
    editor:type("G$ry")
    editor:await(DIAGNOSTICS, {})
  end)

  test("the background run reports a failing assertion", function()
    local editor = Editor.attached({ example = "wrong-fi.ja" })
    editor:await("vim.tbl_map(function(found) return found.code end, vim.diagnostic.get(0))", {
      "assertion-failed",
    })
  end)

  test("labels follow edits, and :Janus hints hides them", function()
    local editor = Editor.attached({ example = "sum3.janus" })
    editor:shows("if (i % 3) == 0 ℓ8 →9|10 then")
    editor:type("4GOskip<Esc>")
    editor:shows("if (i % 3) == 0 ℓ9 →10|11 then")
    editor:command("Janus hints")
    editor:hides("ℓ")
    editor:command("Janus hints")
    editor:shows("ℓ9")
  end)

  test(":Janus edges chooses the edges", function()
    local editor = Editor.attached({ example = "sum3.janus" })
    editor:shows("i += 1 ℓ6\n")
    editor:command("Janus edges all")
    editor:shows("i += 1 ℓ6 →7")
    editor:command("Janus edges none")
    editor:hides("→")
    editor:shows("ℓ6")
    editor:command("Janus edges some")
    editor:says("jumps, all or none")
  end)

  test("the user's settings and `on_attach` both count", function()
    local configure = "vim.lsp.config('janus', { settings = { janus = { inlayHints = { labels = false } } },"
      .. " on_attach = function() vim.g.attached = true end })"
    local editor =
      Editor.attached({ example = "sum3.janus", before = { Editor.prepend(paths.plugin), configure } })
    editor:shows("if (i % 3) == 0 →9|10 then")
    expect.equal(editor:get("vim.g.attached"), true)
  end)

  test("rename changes every use", function()
    local editor = Editor.attached({ text = "/* 😀 */ a += 1\ncall p\nprocedure p\n    b += a" })
    editor:type("G$")
    editor:lua("vim.lsp.buf.rename('first')")
    expect.eventually(function()
      return editor:text()
    end, "/* 😀 */ first += 1\ncall p\nprocedure p\n    b += first")
  end)

  test("formatting lays the program out", function()
    local editor = Editor.attached({ text = "call p procedure p if x=0 then y+=1 fi y=1 // done" })
    editor:lua("vim.lsp.buf.format({ timeout_ms = 15000 })")
    local formatted = "call p\n\nprocedure p\n    if x = 0 then\n        y += 1\n    fi y = 1 // done"
    expect.equal(editor:text(), formatted)
  end)

  test("a selection is formatted alone, by gq or by a command", function()
    local editor = Editor.attached({ text = "a+=1\nb+=2\nc+=3 // é😀\nd+=4" })
    editor:type("2GVj:Janus format<CR>")
    expect.equal(editor:text(), "a+=1\nb += 2\nc += 3 // é😀\nd+=4")
    expect.eventually(function()
      editor:type("4Ggqq")
      return editor:text()
    end, "a+=1\nb += 2\nc += 3 // é😀\nd += 4")
    editor:command("1Janus run")
    editor:says("`run` takes no range.")
  end)

  test("lenses appear, and follow edits", function()
    local editor = Editor.attached({ example = "fib.ja" })
    local lines = "vim.tbl_map(function(lens) return lens.range.start.line + 1 end, vim.lsp.codelens.get(0))"
    editor:await(lines, { 5, 5, 5, 5, 5, 5, 15, 15, 15, 15, 15, 15, 15 })
    editor:shows("Run | Debug | Run backward… | Debug backward… | Debug from the end | Show graph")
    editor:type("ggdd")
    editor:await(lines, { 4, 4, 4, 4, 4, 4, 14, 14, 14, 14, 14, 14, 14 })
  end)

  test("a reloaded file keeps its labels and lenses", function()
    local editor = Editor.attached({ example = "fib.ja" })
    editor:shows("high += 1 ℓ3")
    vim.fn.writefile({ "procedure main()", "    int x", "    x += 1" }, editor.directory .. "/fib.ja")
    editor:command("edit!")
    editor:shows("x += 1 ℓ2")
    editor:shows("Run | Debug")
  end)
end
