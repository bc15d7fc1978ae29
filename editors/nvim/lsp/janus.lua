local lenses = require("janus.lenses")

---@type vim.lsp.Config
return {
  cmd = { "janus", "lsp" },
  filetypes = { "janus" },
  -- Neovim sends the settings unasked. An answer to the server's own question could overtake a later change.
  capabilities = { workspace = { configuration = false, codeLens = { refreshSupport = true } } },
  commands = lenses.commands,
  -- The server sends only the lenses that the client says it can run.
  init_options = { commands = vim.tbl_keys(lenses.commands) },
  handlers = {
    ["textDocument/codeLens"] = lenses.on_lenses,
    ["workspace/codeLens/refresh"] = lenses.on_refresh,
    ["workspace/inlayHint/refresh"] = require("janus.hints").on_refresh,
  },
  settings = {
    janus = {
      inlayHints = { labels = true, edges = "jumps" },
      backgroundRun = { enable = true },
      backgroundVerification = { enable = true },
      solver = "",
      codeLens = { enable = true },
    },
  },
}
