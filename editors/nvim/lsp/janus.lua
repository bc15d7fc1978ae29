local lenses = require("janus.lenses")

---@type vim.lsp.Config
return {
  cmd = { "janus", "lsp" },
  filetypes = { "janus" },
  commands = lenses.commands,
  -- The server sends only the lenses that the client says it can run.
  init_options = { commands = vim.tbl_keys(lenses.commands) },
  handlers = {
    ["textDocument/codeLens"] = lenses.on_lenses,
    ["workspace/inlayHint/refresh"] = require("janus.hints").on_refresh,
  },
  settings = {
    janus = {
      inlayHints = { labels = true, edges = "jumps" },
      backgroundRun = { enable = true },
      codeLens = { enable = true },
    },
  },
}
