-- For wrk, with one thread. Sends the lines of a file in turn, and counts the replies that are right.
-- Arguments: the file, a pattern that a right reply has, and a mode. With "rotate", each reply's refresh token replaces the
-- one sent. With "collect", the replies' access tokens are printed.
-- A line is a path, an Authorization header and a form, with tabs between. With no form the request is a GET.
local queue, first, last = {}, 1, 0
local pattern, rotating, collecting, path, authorization
right, wrong, sample, complaint, tokens = 0, 0, "", "", {}

local function format(form)
  local headers = { Authorization = authorization }
  if form == "" then return wrk.format("GET", path, headers) end
  headers["Content-Type"] = "application/x-www-form-urlencoded"
  return wrk.format("POST", path, headers, form)
end

function init(args)
  pattern, rotating, collecting = args[2], args[3] == "rotate", args[3] == "collect"
  for line in io.lines(args[1]) do
    local form
    path, authorization, form = line:match("^(.-)\t(.-)\t(.*)$")
    last = last + 1
    queue[last] = rotating and form or format(form)
  end
  unspent = queue
end

function request()
  local next = queue[first]
  if not rotating then
    first = first % last + 1
    return next
  end
  queue[first], first = nil, first + 1
  return format(next)
end

function response(status, _, body)
  if status ~= 200 or not body:find(pattern) then
    wrong, complaint = wrong + 1, status .. " " .. body
    return
  end
  right, sample = right + 1, body
  if collecting then tokens[right] = body:match('"access_token":"([^"]+)"') end
  if rotating then
    last = last + 1
    queue[last] = "grant_type=refresh_token&refresh_token=" .. body:match('"refresh_token":"([^"]+)"')
  end
end

local only
function setup(thread) only = thread end

function done(summary, latency)
  local errors = summary.errors
  print("result " .. only:get("right") .. " " .. only:get("wrong") + errors.connect + errors.read + errors.write + errors.timeout
    .. " " .. summary.duration .. " " .. latency:percentile(99))
  print("sample " .. only:get("sample"))
  print("complaint " .. only:get("complaint"))
  for _, token in ipairs(only:get("tokens")) do print("token " .. token) end
  for _, form in pairs(only:get("unspent")) do
    if form:find("^grant_type=refresh_token") then print("unspent " .. form) end
  end
end
