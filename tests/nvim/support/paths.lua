-- Where the plugin and the example programs are.
local M = {}

local root = vim.fs.normalize(vim.fs.dirname(debug.getinfo(1, "S").source:sub(2)) .. "/../../..")

M.plugin = root .. "/editors/nvim"
M.examples = root .. "/examples"
M.nvim_dap = (vim.env.NVIM_DAP_DIR or "") ~= "" and vim.fs.abspath(vim.env.NVIM_DAP_DIR) or nil

return M
