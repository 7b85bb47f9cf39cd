-- Starts `htdpc lsp` for Racket files. For Neovim 0.7 and later; it needs no plug-in.

local settings = { liveChecks = true }

vim.cmd("autocmd BufRead,BufNewFile *.rkt setlocal filetype=racket lisp expandtab commentstring=;\\ %s")

---@type integer?
local client

-- Neovim's own handler may not redraw the marks of a buffer that has not changed.
local function refresh_marks(_, _, context)
  for buffer in pairs(vim.lsp.get_client_by_id(context.client_id).attached_buffers) do
    if vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    end
  end
  return vim.NIL
end

local function attach()
  if not (client and vim.lsp.get_client_by_id(client)) then
    local config = {
      name = "htdpc",
      cmd = { "htdpc", "lsp" },
      root_dir = vim.fn.getcwd(),
      init_options = settings,
      handlers = { ["workspace/inlayHint/refresh"] = refresh_marks },
    }
    client = (vim.lsp.start or vim.lsp.start_client)(config)
  end
  if not client then
    return
  end
  vim.lsp.buf_attach_client(0, client)
  vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.bo.formatexpr = "v:lua.vim.lsp.formatexpr()"
  if vim.fn.has("nvim-0.10") == 1 then
    vim.lsp.inlay_hint.enable(true, { bufnr = 0 })
  end
  local keys = { gd = "definition", grr = "references", grn = "rename", gra = "code_action", K = "hover" }
  for key, action in pairs(keys) do
    vim.keymap.set("n", key, vim.lsp.buf[action], { buffer = true })
  end
end

vim.api.nvim_create_autocmd("FileType", { pattern = "racket", callback = attach })
