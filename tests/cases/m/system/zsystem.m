 zsystem "exit 3" write $zsystem,!
