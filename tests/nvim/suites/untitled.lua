-- Programs that have no file yet.
local Editor = require("support.editor")
local expect = require("support.expect")

local ERROR_LINES = "vim.tbl_map(function(found) return found.lnum + 1 end, vim.diagnostic.get(0))"

---@param keys string
---@return test.Editor
local function untitled(keys)
  local editor = Editor.start({})
  editor:press(":set filetype=janus<CR>i" .. keys .. "<Esc>")
  return editor
end

return function(test)
  test("each buffer gets its own diagnostics, and a rename", function()
    local editor = untitled("x += x")
    editor:await(ERROR_LINES, { 1 })
    editor:press(":new<CR>:set filetype=janus<CR>ia += 1<CR>b += b<Esc>")
    editor:await(ERROR_LINES, { 2 })
    editor:press("$ra")
    editor:await(ERROR_LINES, {})
    editor:lua("vim.lsp.buf.rename('first')")
    editor:await("vim.fn.getline(1, '$')", { "first += 1", "b += first" })
    editor:press("<C-W>p")
    editor:await(ERROR_LINES, { 1 })
  end)

  for _, command in ipairs({ "write", "saveas", "file" }) do
    test((":%s names it, and the server follows"):format(command), function()
      local editor = untitled("x += x")
      editor:await(ERROR_LINES, { 1 })
      editor:command(command .. " a\\ b\\%.ja")
      expect.equal(editor:get("{ vim.fn.bufname(), vim.bo.modified }"), { "a b%.ja", command == "file" })
      editor:press("Oy += 1<Esc>")
      editor:shows("y += 1 ℓ2")
      editor:await(ERROR_LINES, { 2 })
      editor:command("write")
      expect.equal(editor:file("a b%.ja"), "y += 1\nx += x")
    end)
  end

  test("a write that fails loses nothing, and does not quit", function()
    local editor = untitled("x += 1")
    vim.fn.writefile({ "precious" }, editor.directory .. "/taken.ja")
    expect.equal(editor:get("{ pcall(vim.cmd, 'write taken.ja') }")[1], false)
    expect.equal(editor:file("taken.ja"), "precious")
    editor:press(":wq<CR>")
    editor:says("this program has no file yet")
    editor:press(":wq nowhere/new.ja<CR>")
    editor:says("could not be written. E212")
    editor:says("No write since last change")
    editor:command("messages clear")
    expect.equal({ editor:text(), editor:get("vim.bo.modified") }, { "x += 1", true })
  end)

  test("another file type takes the stand-in name away", function()
    local editor = untitled("x += 1")
    editor:command("set filetype=text")
    expect.equal(editor:get("{ vim.fn.bufname(), #vim.api.nvim_list_bufs() }"), { "", 1 })
  end)
end
