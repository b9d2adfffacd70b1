-- Takes up to `wanted` uses from a sliding window. The key is a hash from slot number to the uses in that slot.
-- Returns the uses granted, the uses left, and the milliseconds until the oldest slot leaves the window.
local now, slot_ms, slots, max, wanted =
  tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3]), tonumber(ARGV[4]), tonumber(ARGV[5])
local current = math.floor(now / slot_ms)
local used, oldest = 0, current
local fields = redis.call('HGETALL', KEYS[1])
for i = 1, #fields, 2 do
  local slot = tonumber(fields[i])
  if slot < current - slots then
    redis.call('HDEL', KEYS[1], fields[i])
  else
    used = used + tonumber(fields[i + 1])
    oldest = math.min(oldest, slot)
  end
end
local free = math.max(0, max - used)
local granted = math.min(wanted, free)
if granted > 0 then
  redis.call('HINCRBY', KEYS[1], string.format('%d', current), granted)
  redis.call('PEXPIRE', KEYS[1], (slots + 1) * slot_ms)
end
return {granted, free - granted, (oldest + slots + 1) * slot_ms - now}
