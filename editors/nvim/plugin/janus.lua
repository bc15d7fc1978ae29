if vim.g.loaded_janus then
  return
end
vim.g.loaded_janus = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("Janus: the plugin needs Neovim 0.11 or later.", vim.log.levels.WARN)
  return
end

require("janus.filetype").register()
require("janus.highlights").define()
require("janus.untitled").enable()
require("janus.server").enable()
require("janus.debug.loading").register_when_present()

vim.api.nvim_create_user_command("Janus", function(call)
  require("janus.commands").execute(call)
end, {
  nargs = "*",
  range = true,
  desc = "Run, inspect or debug a Janus program; see :help :Janus",
  complete = function(lead, line, column)
    return require("janus.commands").complete(lead, line:sub(1, column))
  end,
})
