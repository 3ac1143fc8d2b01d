// The watch forgets its timers at each change of app, so the recording is taken up again here.
if ((require("Storage").readJSON("bitwring.json", true) || {}).log)
  require("bitwring-recorder").resume();
