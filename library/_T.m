%T ; The time of day.
 write $$FUNC() quit
INT set %TIM=$$FUNC() quit
FUNC() new time set time=$zdate($horolog,"12:60 AM") quit +time_$extract(time,3,8)
