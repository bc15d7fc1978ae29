-- Asks for what a run needs: the values of its variables, and the tape that `read` takes from.
local memory = require("janus.memory")
local message = require("janus.message")
local server = require("janus.server")

local M = {}

--- Stands for the tape among the variables' names, none of which has a space.
local TAPE = "input tape"

---@class janus.Run
---@field entry? string by default, the program's own
---@field backward? boolean from the entry's result to its start

---@class janus.Inputs
---@field values table<string, string> by variable, written as `janus run` prints them
---@field tape? string

---@class janus.Question
---@field name string
---@field prompt string
---@field default string

---@class janus.Needs the answer to `janus/inputs`
---@field entry string
---@field variables { name: string, declaration: string, example: string }[]
---@field reads boolean

---@class janus.Interview
---@field buffer integer
---@field run janus.Run
---@field questions janus.Question[]
---@field answers table<string, string>
---@field on_done fun(answers: table<string, string>?)

---@param answers table<string, string>
---@return janus.Inputs
local function inputs_of(answers)
  local values = vim.tbl_extend("force", vim.empty_dict(), answers)
  values[TAPE] = nil
  return { values = values, tape = answers[TAPE] }
end

---@param interview janus.Interview
---@param is_wanted fun(question: janus.Question): boolean
---@return janus.Question?
local function find_question(interview, is_wanted)
  return vim.iter(interview.questions):find(is_wanted)
end

local ask

---@param interview janus.Interview
local function ask_next(interview)
  local question = find_question(interview, function(candidate)
    return interview.answers[candidate.name] == nil
  end)
  if question then
    ask(interview, question)
  else
    interview.on_done(interview.answers)
  end
end

--- All the answers so far are checked together, since one may give the size of another.
---@param interview janus.Interview
---@param latest janus.Question
local function check(interview, latest)
  local inputs = inputs_of(interview.answers)
  local params = vim.tbl_extend("error", interview.run, { values = inputs.values, input = inputs.tape })
  server.request(interview.buffer, "janus/checkInputs", params, function(result)
    local problem = result.problems[1]
    if not problem then
      return ask_next(interview)
    end
    local name = type(problem.name) == "string" and problem.name or TAPE
    local question = find_question(interview, function(candidate)
      return candidate.name == name
    end)
    ask(interview, question or latest, problem.message)
  end)
end

---@param interview janus.Interview
---@param question janus.Question
---@param problem? string what was wrong with the last answer
function ask(interview, question, problem)
  local prompt = problem and ("%s. %s"):format(problem, question.prompt) or question.prompt
  -- Without this, each prompt goes below the last, and Neovim ends by asking for Enter.
  vim.cmd.redraw()
  local default = interview.answers[question.name] or question.default
  vim.ui.input({ prompt = prompt, default = default }, function(text)
    if not text then
      return interview.on_done(nil)
    end
    interview.answers[question.name] = vim.trim(text)
    check(interview, question)
  end)
end

---@param needs janus.Needs
---@param run janus.Run
---@param remembered table<string, string>
---@return janus.Question[]
local function questions_for(needs, run, remembered)
  local questions = {}
  local subject = (run.backward and "Result of %s" or "Start of %s"):format(needs.entry)
  for index, variable in ipairs(needs.variables) do
    local count = #needs.variables > 1 and (" (%d/%d)"):format(index, #needs.variables) or ""
    table.insert(questions, {
      name = variable.name,
      prompt = ("%s%s: %s = "):format(subject, count, variable.declaration),
      default = remembered[variable.name] or variable.example,
    })
  end
  if needs.reads then
    local prompt = run.backward and "The tape as `read` left it, usually a 0 for each value read: "
      or "Values for `read`, such as 1, 2, 3: "
    table.insert(questions, { name = TAPE, prompt = prompt, default = remembered[TAPE] or "" })
  end
  return questions
end

--- With no server to say what is needed, nothing is.
---@param buffer integer
---@param run janus.Run
---@return janus.Needs? needs nothing, after a message, if the server refuses
local function needs_of(buffer, run)
  if not server.wait_until_attached(buffer) then
    return { entry = run.entry or "", variables = {}, reads = false }
  end
  return server.await(buffer, "janus/inputs", run)
end

---@param buffer integer
---@param run janus.Run
---@param needs janus.Needs
---@param on_ready fun(inputs: janus.Inputs)
local function ask_for(buffer, run, needs, on_ready)
  if #needs.variables == 0 and not needs.reads then
    return on_ready(inputs_of({}))
  end
  local direction = run.backward and "backward" or "forward"
  local key = ("%s %s %s"):format(direction, needs.entry, vim.api.nvim_buf_get_name(buffer))
  local remembered = memory.recall(key)
  local function on_done(answers)
    message.clear()
    if answers then
      memory.keep(key, vim.tbl_extend("force", remembered, answers))
      on_ready(inputs_of(answers))
    end
  end
  local questions = questions_for(needs, run, remembered)
  -- A lens's menu has to close before the first prompt opens.
  vim.schedule(function()
    ask_next({ buffer = buffer, run = run, questions = questions, answers = {}, on_done = on_done })
  end)
end

--- Calls back unless the user gives up.
---@param buffer integer
---@param run janus.Run
---@param on_ready fun(inputs: janus.Inputs)
function M.ask(buffer, run, on_ready)
  local needs = needs_of(buffer, run)
  if needs then
    ask_for(buffer, run, needs, on_ready)
  end
end

--- The same, for a run whose variables have their values already.
---@param buffer integer
---@param run janus.Run
---@param on_ready fun(inputs: janus.Inputs)
function M.ask_for_tape(buffer, run, on_ready)
  local needs = needs_of(buffer, run)
  if needs then
    ask_for(buffer, run, { entry = needs.entry, variables = {}, reads = needs.reads }, on_ready)
  end
end

return M
