-- Each function is timed beside the class method of the same name in Bench/Calls.cls.
local Calls = { STEP = 3 }
Calls.__index = Calls

function Calls.new()
  return setmetatable({ X = 0, Y = 1, Next = "" }, Calls)
end

function Calls:Fibonacci(n)
  if n < 2 then return n end
  return self:Fibonacci(n - 1) + self:Fibonacci(n - 2)
end

function Calls:Move(distance)
  self.X = self.X + distance
  return self.X
end

local Counter = {}
Counter.__index = Counter

function Counter:Add(amount)
  self.Count = self.Count + amount
  return self.Count
end

function Calls:Recursion()
  return self:Fibonacci(34)
end

function Calls:Methods()
  local point, sum = Calls.new(), 0
  for _ = 1, 15000000 do sum = sum + point:Move(2) end
  return sum
end

function Calls:OtherClass()
  local counter, sum = setmetatable({ Count = 0 }, Counter), 0
  for _ = 1, 15000000 do sum = sum + counter:Add(2) end
  return sum
end

function Calls:Properties()
  local point = Calls.new()
  for _ = 1, 30000000 do point.X = point.X + point.Y end
  return point.X
end

function Calls:Parameters()
  local sum = 0
  for _ = 1, 50000000 do sum = sum + self.STEP end
  return sum
end

function Calls:Creation()
  local sum = 0
  for i = 1, 5000000 do
    local point = Calls.new()
    point.X = i
    sum = sum + point.X + point.Y
  end
  return sum
end

print(Calls[arg[1]](Calls))
