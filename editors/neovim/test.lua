-- Run in tests/fixtures/ward, with mlite on the path: nvim --headless --clean -n -S mlite.lua -S test.lua
local function expect(actual, wanted)
  assert(vim.deep_equal(actual, wanted), "wanted " .. vim.inspect(wanted) .. ", but got " .. vim.inspect(actual))
end

local function await(condition)
  assert(vim.wait(20000, condition, 10), "nothing came")
end

local function open(name)
  vim.cmd("edit! " .. name)
  await(function()
    local _, client = next(vim.lsp.buf_get_clients(0))
    return client and client.initialized
  end)
end

local function ask(method, pattern, more)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern)
  local parameters = vim.tbl_extend("force", vim.lsp.util.make_position_params(), more or {})
  local _, response = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, 20000)))
  return assert(response.result, vim.inspect(response))
end

local function run()
  open("routines/WARD.m")
  assert(ask("hover", "dose^").contents.value:find("The dose in mg"))
  expect(ask("signatureHelp", "1\\.5").activeParameter, 1)
  expect(#ask("references", "dose^", { context = { includeDeclaration = true } }), 3)
  expect(ask("documentSymbol", "WARD")[2].name, "tell")
  expect(ask("completion", "\\^DO\\zsSE").items[1].label, "DOSE")

  -- Neovim counts bytes and the server UTF-16, so the mark lands here only if both convert rightly.
  local before = ' . write "😀 ",'
  vim.api.nvim_buf_set_text(0, 5, #before, 5, #before, { "$lenght(1)," })
  await(function() return #vim.diagnostic.get(0) == 1 end)
  expect({ vim.diagnostic.get(0)[1].lnum, vim.diagnostic.get(0)[1].col }, { 5, #before })
  local here = { line = 5, character = 0 }
  local fixes = ask("codeAction", "lenght", { range = { start = here, ["end"] = here }, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(fixes[1].edit, "utf-16")
  expect(vim.fn.getline(6), before .. "$length(1),^bed(bed),!")
  await(function() return #vim.diagnostic.get(0) == 0 end)

  open("routines/Round.mac")
  vim.lsp.util.jump_to_location(ask("definition", "Greet")[1], "utf-16")
  expect({ vim.fn.expand("%:t"), vim.fn.expand("<cword>") }, { "Patient.cls", "Greet" })
end

local has_passed, problem = xpcall(run, debug.traceback)
io.stderr:write(has_passed and "passed\n" or problem .. "\n")
vim.cmd(has_passed and "qall!" or "cquit!")
