-- Which files are Janus programs.
local M = {}

-- The zip plugin reads `*.ja` as an archive, for the sake of Firefox's omni.ja. It keeps that one name.
local function take_extension_from_zip_plugin()
  if vim.fn.exists("#zip#BufReadCmd#*.ja") == 1 then
    vim.cmd([[autocmd! zip BufReadCmd *.ja]])
    vim.cmd([[autocmd zip BufReadCmd omni.ja call zip#Browse(expand("<amatch>"))]])
  end
end

function M.register()
  vim.filetype.add({
    extension = { janus = "janus", ja = "janus", jan = "janus" },
    -- Here the extension means Japanese.
    filename = { ["README.ja"] = "text" },
  })

  -- Either plugin may load first, depending on the order of the runtime path.
  take_extension_from_zip_plugin()
  vim.api.nvim_create_autocmd("SourcePost", {
    group = vim.api.nvim_create_augroup("janus.filetype", {}),
    pattern = { "*/zipPlugin.vim" },
    callback = take_extension_from_zip_plugin,
  })
end

return M
