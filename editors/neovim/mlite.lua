-- Copy this to plugin/mlite.lua in Neovim's configuration folder.
local filetypes = { m = "mumps", mac = "objectscript", int = "objectscript", inc = "objectscript", cls = "objectscript" }
local client

for extension, filetype in pairs(filetypes) do
  vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
    pattern = "*." .. extension,
    callback = function(event)
      vim.bo[event.buf].filetype = filetype
      vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
      local config = { name = "mlite", cmd = { "mlite", "lsp" }, root_dir = vim.fn.getcwd() }
      client = client or (vim.lsp.start or vim.lsp.start_client)(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end,
  })
end
