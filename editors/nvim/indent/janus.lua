if vim.b.did_indent then
  return
end
vim.b.did_indent = true

vim.bo.autoindent = true
vim.bo.indentexpr = "v:lua.require'janus.indent'.of_line(v:lnum)"
vim.bo.indentkeys = require("janus.indent").keys()

vim.b.undo_indent = "setlocal autoindent< indentexpr< indentkeys<"
