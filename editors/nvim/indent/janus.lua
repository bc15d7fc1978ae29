if vim.b.did_indent then
  return
end
vim.b.did_indent = true

vim.bo.autoindent = true
vim.bo.indentexpr = "v:lua.require'janus.indent'.of_line(v:lnum)"
-- The updates put back a name such as `loops`, which was a keyword until its last letter was typed.
vim.bo.indentkeys = "!^F,o,O,0),0},0=procedure ,0=fi ,0=until ,0=then,0=else,0=loop,0=end,=+=,=-=,=^=,=<=>"

vim.b.undo_indent = "setlocal autoindent< indentexpr< indentkeys<"
