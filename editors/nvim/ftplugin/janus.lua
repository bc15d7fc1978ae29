if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = true

vim.bo.commentstring = "// %s"
vim.bo.comments = "s1:/*,mb:*,ex:*/,://,:;"
vim.opt_local.formatoptions:remove("t")
vim.opt_local.formatoptions:append("cql")
vim.opt_local.iskeyword:append("'")
vim.cmd("setlocal winhighlight+=LspInlayHint:JanusLabel")

-- The formatter's layout.
vim.bo.expandtab = true
vim.bo.shiftwidth = 4
vim.bo.softtabstop = -1

vim.b.match_words = table.concat({
  [[\<if\>:\<else\>:\<fi\>]],
  [[\<from\>:\<loop\>:\<until\>]],
  [[\<iterate\>:\<end\ze\s*\%($\|//\)]],
}, ",")

vim.b.undo_ftplugin = "setlocal commentstring< comments< formatoptions< iskeyword<"
  .. " expandtab< shiftwidth< softtabstop< winhighlight-=LspInlayHint:JanusLabel | unlet! b:match_words"
