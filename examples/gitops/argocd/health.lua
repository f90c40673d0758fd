-- The health of a Stack, Component, Provider or Policy. It needs none of Lua's libraries.
local status = obj.status or {}
local conditions = {}
for _, condition in ipairs(status.conditions or {}) do
  conditions[condition.type] = condition
end

local function holds(type)
  return conditions[type] ~= nil and conditions[type].status == "True"
end

local ready = conditions.Ready
if ready == nil or status.observedGeneration ~= obj.metadata.generation then
  return { status = "Progressing", message = "waiting for the controller" }
end

local health = { status = "Progressing", message = ready.reason .. ": " .. (ready.message or "") }
if holds("Stalled") then
  health.status = "Degraded"
elseif ready.reason == "Suspended" or (ready.status == "False" and not holds("Reconciling")) then
  -- It waits for a decision, such as an approval.
  health.status = "Suspended"
elseif holds("Ready") then
  health.status = "Healthy"
  if holds("Drifted") then
    health.message = conditions.Drifted.message
  end
end
return health
