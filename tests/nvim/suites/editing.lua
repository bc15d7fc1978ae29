local Editor = require("support.editor")
local expect = require("support.expect")
local paths = require("support.paths")

local AWKWARD_LAYOUT = [[
/* if from
     iterate */
procedure main()
    int end
    int a[] = {
        1,
        2,
        3
    }
    print("if // from") // if
    end += 1
    if end = 1 &&
        a[0] = 1 then
        // fi
        a[1] += end
            + 2
    else
        skip
    fi end = 1
    iterate int k = 0 to 1
        a[k] += 1
    end
    skip

// Unused.
procedure other(int x)
    x += 1]]

---@param editor test.Editor
---@param line string
---@param word string
---@return string group of the word's first character, without `janus`
local function group_of(editor, line, word)
  editor:lua("vim.api.nvim_buf_set_lines(0, 0, -1, false, { ... })", line, "skip")
  -- Until a redraw, synID goes on from where it last was in a line, even if that line has been replaced.
  editor:get("vim.fn.synID(2, 1, 1)")
  local column = assert(line:find(word, 1, true))
  return (editor:get("vim.fn.synIDattr(vim.fn.synID(1, ..., 1), 'name')", column):gsub("^janus", ""))
end

---@param editor test.Editor
local function expect_reindent_to_restore(editor)
  local original = editor:text()
  -- The inside of a block comment is left as it is, so it is not disturbed.
  editor:command([[silent vglobal/\*\/$/substitute/^ \+/ /e]])
  assert(editor:text() ~= original, "nothing was indented")
  editor:command("silent normal! gg=G")
  expect.equal(editor:text(), original)
end

return function(test)
  test("words are coloured by their role in any dialect", function()
    local editor = Editor.start({ text = "skip" })
    for _, case in ipairs({
      { "uncall fib(n)", "uncall", "Keyword" },
      { "uncall fib(n)", "fib", "Procedure" },
      { "fi x = 0x1F", "fi", "Conditional" },
      { "fi x = 0x1F", "0x", "Number" },
      { "a <=> b", "<", "Update" },
      { "local stack s = nil", "local", "Storage" },
      { "local stack s = nil", "stack", "Type" },
      { "local stack s = nil", "nil", "Constant" },
      { "x += (u8) top(s)", "u8", "Type" },
      { "x += (u8) top(s)", "top", "Query" },
      { "iterate int k = 0 by 2 to 8", "to", "Repeat" },
      { "    end", "end", "Repeat" },
      { "write x ; if", "write", "Statement" },
      { "write x ; if", "if", "Comment" },
      { 'printf("%d // x", x)', "//", "String" },
      { 'printf("%d // x", x)', "%d", "Escape" },
      { "/* if */ skip", "if", "BlockComment" },
      { "// janus: dialect=classic", "dialect", "Pragma" },
      { "top += size + stack", "top", "" },
      { "top += size + stack", "stack", "" },
      { "end += to", "end", "" },
      { "end += to", "to", "" },
      { "if' += x1", "if", "" },
      { "if' += x1", "1", "" },
    }) do
      expect.equal({ case[1], case[2], group_of(editor, case[1], case[2]) }, case)
    end
  end)

  test("indenting agrees with the formatter on every example", function()
    local editor, count = Editor.start({ text = "skip" }), 0
    for name in vim.fs.dir(paths.examples) do
      if editor:get("vim.filetype.match({ filename = ... })", name) == "janus" then
        local formatted = vim.system({ "janus", "fmt", "-" }, {
          stdin = vim.fn.readfile(paths.examples .. "/" .. name),
        }):wait().stdout
        editor:lua("vim.api.nvim_buf_set_lines(0, 0, -1, false, ...)", vim.split(vim.trim(formatted), "\n"))
        expect_reindent_to_restore(editor)
        count = count + 1
      end
    end
    assert(count > 0, "there are no examples")
  end)

  test("indenting sees through comments, strings and long statements", function()
    expect_reindent_to_restore(Editor.start({ text = AWKWARD_LAYOUT }))
  end)

  test("lines are indented as they are typed", function()
    local program = table.concat({
      "procedure p",
      "    from i = 0 do",
      "        loops += 1",
      "        if i = 1 then",
      "            first <=> second",
      "            ending <=> first",
      "        else",
      "            skip",
      "        fi i = 1",
      "    loop",
      "        i += 1",
      "    until i = 3",
      "procedure q",
    }, "\n")
    local editor = Editor.start({ text = "skip" })
    editor:type("cc" .. program:gsub("<", "<lt>"):gsub("\n *", "<CR>") .. "<Esc>")
    expect.equal(editor:text(), program)
  end)

  test("gcc comments, and % moves between the parts of a statement", function()
    local editor = Editor.start({ example = "sum3.janus" })
    editor:type("10G^%")
    expect.equal(editor:get("vim.fn.line('.')"), 12)
    editor:type("%")
    expect.equal(editor:get("vim.fn.line('.')"), 14)
    editor:type("11Ggcc")
    expect.equal(editor:get("vim.fn.getline(11)"), "            // total += i")
  end)

  test("another file type undoes the settings", function()
    local editor = Editor.start({ text = "skip" })
    expect.equal(editor:get("vim.bo.shiftwidth"), 4)
    editor:command("set filetype=text")
    expect.equal(editor:get("{ vim.bo.shiftwidth, vim.bo.indentexpr, vim.wo.winhighlight }"), { 8, "", "" })
  end)
end
