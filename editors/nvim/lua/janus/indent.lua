-- Indentation while typing. It agrees with the formatter, but needs no server and no finished program.
local M = {}

local NESTING = { ["if"] = 1, from = 1, fi = -1, ["until"] = -1 }
local CLAUSES = { ["then"] = true, ["else"] = true, fi = true, ["do"] = true, loop = true, ["until"] = true }
local WORD = "[%w_'\128-\255]+"

---@param number integer
---@return boolean
local function starts_in_comment(number)
  local is_comment = vim.fn.synIDattr(vim.fn.synID(number, 1, 0), "name") == "janusBlockComment"
  return is_comment and not vim.startswith(vim.fn.getline(number), "/*")
end

--- A line without its comments, the contents of its strings, and white space at its ends.
---@param number integer
---@return string
local function code_of(number)
  local line = vim.fn.getline(number)
  if starts_in_comment(number) then
    line = line:match("%*/(.*)") or ""
  end
  line = line:gsub("\\.", ""):gsub('"[^"]*"', '""'):gsub("/%*.-%*/", " ")
  return vim.trim((line:gsub("//.*", ""):gsub("/%*.*", ""):gsub(";.*", "")))
end

--- The nearest line with code.
---@param number integer
---@param direction -1|1
---@return integer? number
---@return string code
local function neighbour(number, direction)
  for other = number + direction, direction < 0 and 1 or vim.fn.line("$"), direction do
    local code = code_of(other)
    if code ~= "" then
      return other, code
    end
  end
  return nil, ""
end

---@param above string
---@param code string
---@return boolean
local function continues(above, code)
  return above:find("[-+*/%%&|^<>=,({[]$") ~= nil or code:find("^[-+*/%%&|^<>=,)}]") ~= nil
end

--- The statement that ends on a line.
---@param last integer
---@return integer first_line
---@return string code
local function statement_ending_at(last)
  local first, code = last, code_of(last)
  while true do
    local number, above = neighbour(first, -1)
    if not number or not continues(above, code) then
      return first, code
    end
    first, code = number, above .. " " .. code
  end
end

--- Whether the code lines up with the statement that it divides or ends.
---@param code string
---@return boolean
local function is_clause(code)
  return CLAUSES[code:match("^" .. WORD)] or code == "end"
end

--- How much deeper than a statement the next one is.
---@param code string
---@return integer
local function levels_opened(code)
  local levels = is_clause(code) and 1 or 0
  for word in code:gmatch(WORD) do
    levels = levels + (NESTING[word] or 0)
  end
  -- `iterate` and `end` can be names too.
  local is_iterate = code:find("^iterate%s+[%a_]") ~= nil
  local is_ended = code == "end" or is_iterate and code:find("[%w_)%]]%s+end$") ~= nil
  return levels + (is_iterate and 1 or 0) - (is_ended and 1 or 0)
end

---@param code string
---@return boolean
local function is_heading(code)
  return code:match("^" .. WORD) == "procedure"
end

--- Whether a line is a comment in the margin that belongs to the procedure below it.
---@param number integer
---@return boolean
local function introduces_procedure(number)
  return vim.fn.getline(number):find("^%S") ~= nil and is_heading(select(2, neighbour(number, 1)))
end

---@param number integer
---@return integer columns or -1 to leave the line alone
function M.of_line(number)
  if starts_in_comment(number) then
    return -1
  end
  local code = code_of(number)
  local previous, above = neighbour(number, -1)
  if not previous or is_heading(code) or code == "" and introduces_procedure(number) then
    return 0
  end

  -- Saves walking to the top of a long table for each of its lines.
  if above:find("^[%d{].*,$") and code:find("^[%d{]") then
    return vim.fn.indent(previous)
  end

  local first, statement = statement_ending_at(previous)
  local levels
  if continues(above, code) then
    levels = code:find("^[)}]") and 0 or 1
  else
    levels = levels_opened(statement) + (is_heading(statement) and 1 or 0) - (is_clause(code) and 1 or 0)
  end
  return math.max(0, vim.fn.indent(first) + levels * vim.fn.shiftwidth())
end

--- The value of 'indentkeys'. A keyword moves its line as soon as it is typed, and one more letter, which
--- makes it a name such as `first`, moves the line back. So does an update, for any other name.
---@return string
function M.keys()
  local keys = { "!^F", "o", "O", "0)", "0}", "=+=", "=-=", "=^=", "=*=", "=/=", "=<=>" }
  for _, keyword in ipairs({ "procedure", "then", "else", "fi", "do", "loop", "until", "end" }) do
    table.insert(keys, "0=" .. keyword)
    for character in ("abcdefghijklmnopqrstuvwxyz0123456789_'["):gmatch(".") do
      table.insert(keys, "0=~" .. keyword .. character)
    end
  end
  return table.concat(keys, ",")
end

return M
