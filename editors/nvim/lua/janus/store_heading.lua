-- A line in a run's window between what the program printed and the store, since the two can look alike.
local server = require("janus.server")

local M = {}

local namespace = vim.api.nvim_create_namespace("janus.store_heading")

--- Where the listing of these variables begins. It comes last, so it has the last mention of each.
---@param lines string[]
---@param variables { name: string }[]
---@return integer? number nothing unless all of them are listed
local function first_line_of(lines, variables)
  local last_mention = {}
  for number, line in ipairs(lines) do
    local name, indices = line:match("^([^%s[]+)(%S*) = ")
    local name_above, indices_above = (lines[number - 1] or ""):match("^([^%s[]+)(%S*) = ")
    -- An array of the core dialect takes a line for each cell.
    local is_next_cell = name == name_above and indices ~= indices_above
    if name and not is_next_cell then
      last_mention[name] = number
    end
  end
  local first
  for _, variable in ipairs(variables) do
    local number = last_mention[variable.name]
    if not number then
      return nil
    end
    first = math.min(first or number, number)
  end
  return first
end

--- The variables that a run ends with are those that a backward run would start with.
---@param source integer
---@param entry? string
---@param on_found fun(variables: { name: string }[])
local function find_variables(source, entry, on_found)
  server.request_quietly(source, "janus/inputs", { entry = entry, backward = true }, function(needs)
    on_found(needs and needs.variables or {})
  end)
end

---@param output integer the terminal buffer of a run that has ended well
---@param source integer
---@param run janus.Run
function M.draw(output, source, run)
  -- Where variables are global, any entry ends with all of them, though it may touch only some.
  find_variables(source, nil, function(of_program)
    find_variables(source, run.entry, function(of_entry)
      if not vim.api.nvim_buf_is_valid(output) then
        return
      end
      local lines = vim.api.nvim_buf_get_lines(output, 0, -1, false)
      local first = first_line_of(lines, of_entry) or #lines
      first = math.min(first, first_line_of(lines, of_program) or #lines)
      if first > 1 and first < #lines then
        local heading = run.backward and "The store at the start:" or "The final store:"
        vim.api.nvim_buf_set_extmark(output, namespace, first - 2, 0, {
          virt_lines = { { { heading, "JanusConfiguration" } } },
        })
      end
    end)
  end)
end

return M
