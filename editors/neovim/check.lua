-- Uses the language server through Neovim's own client, as a person would. eng/check-editor runs it in an empty folder.

local function await(what, is_done)
  assert(vim.wait(20000, is_done, 20), "gave up waiting for " .. what)
end

local function line(number)
  return vim.api.nvim_buf_get_lines(0, number - 1, number, true)[1]
end

local function open(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd("edit! " .. name)
end

local function put_cursor_on(text)
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
  assert(vim.fn.search("\\V" .. text, "c") > 0, text)
end

local function await_marks(expected)
  await("the marks " .. expected, function()
    local marks = vim.tbl_map(function(mark) return mark.code .. "@" .. (mark.lnum + 1) end, vim.diagnostic.get(0))
    table.sort(marks)
    return table.concat(marks, " ") == expected
  end)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "x", false)
end

local function choose_action(title)
  local was_offered = false
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item):find(title, 1, true) then
        was_offered = true
        return choose(item)
      end
    end
  end
  press("ga")
  await("the action " .. title, function() return was_offered end)
end

local function shown_in_a_window(text)
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
    if window ~= vim.api.nvim_get_current_win() and table.concat(lines, "\n"):find(text, 1, true) then return true end
  end
  return false
end

local function check_program()
  vim.fn.writefile({ "% The things that can break.", "part(bulb; fuse)." }, "parts.lp")
  open("lamp.lp", {
    '#include "parts.lp".',
    "fault(P): broken(P) +- part(P).",
    'name("Küche 💡"). lit :- name("Küche 💡"), not borken(bulb).',
    ":- lit.",
  })
  await_marks("undefined-predicate@3")
  put_cursor_on("borken")
  choose_action("to 'broken'")
  await("the fix", function() return line(3):find('💡"), not broken(bulb).', 1, true) ~= nil end)
  await_marks("")

  put_cursor_on("broken(bulb)")
  choose_action("Why broken(bulb)?")
  await("the explanation", function() return shown_in_a_window("fault(bulb)") end)
  vim.cmd("only")

  vim.fn.append(4, ":- broken(bulb).")
  choose_action("Solve")
  await_marks("conflict@3 conflict@3 conflict@4 conflict@5")
  await("the report", function() return shown_in_a_window("The conflict") end)
  vim.cmd("only")
  vim.cmd("5delete")
  await_marks("")

  put_cursor_on("part(P)")
  press("K")
  await("the hover", function() return shown_in_a_window("The things that can break.") end)
  press("gd")
  await("the definition", function() return vim.fn.expand("%:t") == "parts.lp" end)
  vim.lsp.buf.rename("piece")
  await("the new name", function() return line(2) == "piece(bulb; fuse)." end)
  vim.cmd("buffer lamp.lp")
  assert(line(2) == "fault(P): broken(P) +- piece(P).", line(2))
end

local function check_other_languages()
  open("a.sp", { "sorts", "#s = {a}.", "predicates", "p(#s).", "p(a)." })
  await_marks("syntax@5")
  put_cursor_on("p(a)")
  choose_action("Add 'rules'")
  await_marks("")
  open("a.act", { "load causes loaded.", "initially -loaded." })
  await_marks("syntax@2")
  open("a.pddl", { "(define (domain d) (:predicates (p))", "(:action a :effect (q)))" })
  await_marks("pddl-undeclared@2")
end

local passed, failure = xpcall(function()
  vim.o.hidden = true
  check_program()
  check_other_languages()
end, debug.traceback)
print(passed and "Neovim: passed" or failure)
vim.cmd(passed and "qall!" or "cquit")
