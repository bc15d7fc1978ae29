-- Programs typed key by key, with Neovim's default settings.
local Editor = require("support.editor")
local expect = require("support.expect")

local ROOT = [[
procedure root(int n, int root)
    local int odd = 1
    from root = 0 loop
        n -= odd
        odd += 2
        root += 1
    until n < odd
    delocal int odd = 2 * root + 1

procedure main()
    int n = 38
    int found
    int first[2]
    call root(n, found)
    if n = 0 then
        first[0] += 1
    else
        first[1] += 1
    fi first[0] = 1
    iterate int k = 0 to 1
        found += k
    end]]

local NAMES_LIKE_KEYWORDS = [[
first final loops done ending untilled procedures elsewhere then_

procedure main
    first += 2
    from done = 0 do
        loops += 1
        if first = 2 then
            final <=> ending
            untilled ^= 1
        else
            procedures += 1
            elsewhere -= 1
            then_ += 1
        fi first = 2
    loop
        done += 1
    until done = 3]]

---@return test.Editor
local function empty_file()
  local editor = Editor.start({})
  editor:command("edit new.ja")
  editor:await("#vim.lsp.get_clients({ name = 'janus', bufnr = 0 })", 1)
  return editor
end

--- Returns when the server has answered all that was asked before.
---@param editor test.Editor
local function await_server(editor)
  editor:await("vim.tbl_count(vim.lsp.get_clients({ name = 'janus' })[1].requests)", 0)
  editor:lua("vim.wait(0)")
end

---@param editor test.Editor
---@param expected string
local function await_text(editor, expected)
  expect.eventually(function()
    return editor:text()
  end, expected)
end

--- Types the lines without their indentation, and saves.
---@param editor test.Editor
---@param program string
local function type_and_save(editor, program)
  editor:press("i" .. program:gsub("\n *", "<CR>") .. "<Esc>:w<CR>")
end

---@param editor test.Editor
---@return string[] the text of every snippet that the server offers at the cursor, as Neovim expands it
local function expanded_snippets(editor)
  return editor:lua([[
    local client = vim.lsp.get_clients({ name = "janus" })[1]
    local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
    local result = client:request_sync("textDocument/completion", params, 15000).result
    local texts = {}
    for _, item in ipairs(result.items or result) do
      if item.insertTextFormat == vim.lsp.protocol.InsertTextFormat.Snippet then
        vim.api.nvim_buf_call(vim.api.nvim_create_buf(false, true), function()
          vim.snippet.expand(item.textEdit and item.textEdit.newText or item.insertText)
          vim.snippet.stop()
          texts[item.label] = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), "\n")
        end)
      end
    end
    return texts
  ]])
end

return function(test)
  for name, program in pairs({ extended = ROOT, classic = NAMES_LIKE_KEYWORDS }) do
    test(("a program in the %s dialect is saved as it was typed"):format(name), function()
      local editor = empty_file()
      type_and_save(editor, program)
      expect.equal(editor:file("new.ja"), program)
      editor:await("vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })", {})
      await_server(editor)
      expect.equal(editor:get("vim.bo.modified"), false)
    end)
  end

  test("a program typed with no spaces is laid out line by line", function()
    local editor = empty_file()
    editor:press("i")
    for line in vim.gsplit(ROOT, "\n") do
      editor:press(vim.trim(line):gsub(" ?([-+*<=,]+) ?", "%1") .. "<CR>")
      await_server(editor)
    end
    editor:press("<Esc>:w<CR>")
    expect.equal(editor:file("new.ja"), ROOT .. "\n")
  end)

  test("a bare keyword moves at once, and a name that begins like one moves back", function()
    local editor = empty_file()
    editor:press("iif x = 0 then<CR>fi")
    expect.equal(editor:text(), "if x = 0 then\nfi")
    editor:press("r")
    expect.equal(editor:text(), "if x = 0 then\n    fir")
    editor:press("st += 1<CR>fi<CR>y += 1")
    expect.equal(editor:text(), "if x = 0 then\n    first += 1\nfi\ny += 1")
    editor:await("vim.tbl_map(function(found) return found.lnum + 1 end, vim.diagnostic.get(0))", { 3 })
  end)

  test("formatting a line leaves the cursor, undo and repeat as they were", function()
    local editor = Editor.attached({ text = "skip" })
    editor:press("ox+=1<CR>y+")
    await_text(editor, "skip\nx += 1\ny+")
    editor:press("=2<Esc>")
    expect.equal(editor:text(), "skip\nx += 1\ny+=2")
    editor:press("u")
    expect.equal(editor:text(), "skip")
    editor:press("<C-R>")
    expect.equal(editor:text(), "skip\nx += 1\ny+=2")
    editor:press("G.")
    await_server(editor)
    expect.equal(editor:text(), "skip\nx += 1\ny+=2\nx+=1\ny+=2")
  end)

  test("a late answer changes nothing", function()
    local editor = Editor.attached({ text = "skip" })
    local hold_answers = [[
      local client = vim.lsp.get_clients({ name = "janus" })[1]
      local request = client.request
      function client:request(method, params, handler, buffer)
        local function hold(problem, result)
          _G.deliver = function() handler(problem, result) _G.deliver = nil end
        end
        return request(self, method, params, method:find("onType") and hold or handler, buffer)
      end
    ]]
    editor:lua(hold_answers)
    for keys, text in pairs({
      ["<Esc>"] = "x+=1\n",
      ["<Up>"] = "x+=1\n",
      ["<BS>"] = "x+=1",
      ["<Up>long<Down>"] = "longx+=1\n",
      ["y"] = "x += 1\ny",
    }) do
      editor:press("<Esc>ggcGx+=1<CR>")
      editor:await("_G.deliver ~= nil", true)
      editor:press(keys)
      editor:lua("deliver()")
      expect.equal({ keys, editor:text() }, { keys, text })
    end
  end)

  test("formatting on Enter can be turned off", function()
    local editor = empty_file()
    editor:press(":let g:janus_format_on_enter = v:false<CR>ix+=1<CR>")
    await_server(editor)
    expect.equal(editor:text(), "x+=1\n")
  end)

  test("every snippet expands with nothing missing", function()
    local editor = Editor.attached({ text = "procedure main()\n    int x\n    x += 1\n    " })
    editor:press("GA")
    local texts = expanded_snippets(editor)
    assert(texts["if"] and texts["if"]:find("\nfi %S"), texts["if"])
    assert(texts["local"] and texts["local"]:find("\ndelocal int %w+ = %S"), texts["local"])
    for _, text in pairs(texts) do
      assert(not text:find("[${}]"), text)
    end
  end)
end
