-- `:checkhealth janus`
local M = {}

local VERSION_TIMEOUT_MS = 5000

local function check_binary()
  local binary = require("janus.binary")
  if binary.problem() then
    return vim.health.error(
      ("`%s` was not found"):format(binary.name()),
      "Put it on PATH, or say where it is: :help janus-binary"
    )
  end
  local path = vim.fn.exepath(binary.name())
  local is_started, result = pcall(function()
    return vim.system({ path, "--version" }, { text = true }):wait(VERSION_TIMEOUT_MS)
  end)
  local version = is_started and result and result.code == 0 and result.stdout:match("^janus %d%S*")
  if version then
    vim.health.ok(("%s at %s"):format(version, path))
  else
    vim.health.error(
      ("%s does not answer `--version` as this project's `janus` does"):format(path),
      "If it is another program of that name, say where the right one is: :help janus-binary"
    )
  end
end

local function check_files()
  local takers = vim.api.nvim_get_autocmds({ event = "BufReadCmd", pattern = "*.ja" })
  if #takers > 0 then
    vim.health.error(("the autocommand group `%s` reads *.ja files itself"):format(takers[1].group_name))
  end
  for _, extension in ipairs({ "janus", "ja", "jan" }) do
    local filetype = vim.filetype.match({ filename = "program." .. extension })
    if filetype == "janus" then
      vim.health.ok(("*.%s files are Janus programs"):format(extension))
    else
      vim.health.warn(("*.%s files get the file type `%s`"):format(extension, filetype or "none"))
    end
  end
end

local function check_server()
  if not vim.lsp.is_enabled("janus") then
    return vim.health.warn("the language server is disabled", ":lua vim.lsp.enable('janus')")
  end
  local programs = vim.tbl_filter(function(buffer)
    local options = vim.bo[buffer]
    return vim.api.nvim_buf_is_loaded(buffer) and options.filetype == "janus" and options.buftype == ""
  end, vim.api.nvim_list_bufs())
  if #programs == 0 then
    vim.health.info("the language server starts when a Janus file is opened")
  end
  for _, buffer in ipairs(programs) do
    local name = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":~:.")
    if #vim.lsp.get_clients({ name = "janus", bufnr = buffer }) > 0 then
      vim.health.ok("the language server is attached to " .. name)
    else
      local advice = { "`:edit` starts it again.", "Its log is " .. vim.lsp.log.get_filename() }
      vim.health.error("the language server is not attached to " .. name, advice)
    end
  end
end

local function check_debugger()
  local dap = require("janus.debug.loading").load()
  if dap then
    vim.health.ok(("nvim-dap has the adapter and %d launch configurations"):format(#dap.configurations.janus))
  else
    vim.health.warn("nvim-dap is not installed", "Install it to debug. Everything else works without it.")
  end
end

function M.check()
  vim.health.start("janus")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("the plugin needs Neovim 0.11 or later")
  end
  check_binary()
  check_files()
  check_server()
  check_debugger()
end

return M
