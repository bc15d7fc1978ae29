local commands = require("janus.lenses").commands

---@type vim.lsp.Config
return {
  cmd = { "janus", "lsp" },
  filetypes = { "janus" },
  commands = commands,
  -- The server sends only the lenses that the client says it can run.
  init_options = { commands = vim.tbl_keys(commands) },
  settings = {
    janus = {
      inlayHints = { labels = true, edges = "jumps" },
      backgroundRun = { enable = true },
      codeLens = { enable = true },
    },
  },
}
