-- Edits main.rkt as a student would, and prints what Neovim shows.

local function await(what, condition)
  assert(vim.wait(60000, condition, 10), "waited in vain for " .. what)
end

local function show(text)
  io.stdout:write(text, "\n")
end

local function show_error(words)
  await(words, function()
    for _, found in ipairs(vim.diagnostic.get(0)) do
      if found.message:find(words, 1, true) then
        show(("%d:%d %s"):format(found.lnum + 1, found.col, found.message))
        return true
      end
    end
  end)
end

local function session()
  vim.cmd("edit main.rkt")
  show_error("not defined")

  vim.cmd("%substitute/sidee/side/")
  show_error("check-expect")

  vim.fn.search("(\\zsarea 3")
  local call = vim.fn.line(".")
  vim.cmd("normal gd")
  await("the definition", function() return vim.fn.line(".") ~= call end)
  show(("defined at %d:%d"):format(unpack(vim.api.nvim_win_get_cursor(0))))

  vim.lsp.buf.rename("square")
  await("the renaming", function() return vim.fn.search("square", "n") > 0 end)
  vim.cmd("silent write")
end

local succeeded, problem = pcall(session)
if not succeeded then
  show(problem)
end
vim.cmd(succeeded and "quitall!" or "cquit")
