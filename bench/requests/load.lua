-- For wrk, with one thread. The nth request is by user n % users, who moves on to the next body each time round.
-- Arguments: a file of tokens, a file of bodies, the first n, the stride, the seconds, and a text that each answer must hold.
local ffi = require("ffi")
ffi.cdef("typedef struct { long seconds, micros; } moment; int gettimeofday(moment *, void *);")
local moment = ffi.new("moment")
local function now()
  ffi.C.gettimeofday(moment, nil)
  return tonumber(moment.seconds) + tonumber(moment.micros) / 1e6
end

local heads, bodies, stride, seconds, expected, startedAt = {}, {}

function init(args)
  for token in io.lines(args[1]) do
    heads[#heads + 1] = "POST " .. wrk.path .. " HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n" ..
      "Authorization: Bearer " .. token .. "\r\n"
  end
  for body in io.lines(args[2]) do bodies[#bodies + 1] = "Content-Length: " .. #body .. "\r\n\r\n" .. body end
  -- wrk asks for one request that it only inspects.
  n, stride, seconds, expected = tonumber(args[3]) - 1, tonumber(args[4]), tonumber(args[5]), args[6]
  startedAt, answered, took = now(), 0, 0
end

function request()
  -- The start of a request keeps a connection quiet, so that all that was sent is answered before wrk hangs up.
  if now() > startedAt + seconds then return "POST" end
  local user, round = n % #heads, math.floor(n / #heads)
  n = n + 1
  return heads[user + 1] .. bodies[(round + user * stride) % #bodies + 1]
end

function response(status, _, body)
  if status ~= 200 or not body:find(expected, 1, true) then wrong = body end
  answered, took = answered + 1, now() - startedAt
end

local thread
function setup(it) thread = it end

function done(_, latency)
  io.write(string.format("\nresult %d %f %d %d %s", thread:get("n"), thread:get("answered") / thread:get("took"),
    latency:percentile(50), latency:percentile(99), thread:get("wrong") or ""))
end
