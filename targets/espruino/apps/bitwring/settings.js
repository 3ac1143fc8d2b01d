(function (back) {
  var recorder = require("bitwring-recorder");
  var logs = require("bitwring-logs");
  var LABELS = {
    accel: /*LANG*/ "Motion",
    hrm: /*LANG*/ "Heart",
    pressure: /*LANG*/ "Pressure",
    gps: /*LANG*/ "GPS",
  };
  var SECONDS = [1, 5, 10, 30, 60, 300, 900, 1800];

  function intervalText(seconds) {
    if (!seconds) return /*LANG*/ "Off";
    if (seconds < 1) return "12.5 Hz";
    return seconds < 60 ? seconds + " s" : seconds / 60 + " min";
  }

  function intervalItem(id) {
    var choices = (id === "accel" ? [0, 0.08] : [0]).concat(SECONDS);
    return {
      value: Math.max(0, choices.indexOf(recorder.settings()[id])),
      min: 0,
      max: choices.length - 1,
      format: function (index) {
        return intervalText(choices[index]);
      },
      onchange: function (index) {
        var changes = {};
        changes[id] = choices[index];
        recorder.change(changes);
        if (recorder.settings().problem) setTimeout(showMain, 0);
      },
    };
  }

  function showLogs() {
    var menu = { "": { title: /*LANG*/ "Erase a log" }, "< Back": showMain };
    logs.list().forEach(function (log) {
      var began = log.name.replace(/.*(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, "$1-$2-$3 $4:$5");
      menu[began] = function () {
        var question = began + "\n" + Math.ceil(log.bytes / 1000) + " kB";
        E.showPrompt(question, { title: /*LANG*/ "Erase?" }).then(function (isSure) {
          if (isSure) logs.erase(log.name);
          showLogs();
        });
      };
    });
    E.showMenu(menu);
  }

  function showMain() {
    var settings = recorder.settings();
    if (settings.problem) {
      return E.showAlert(settings.problem, /*LANG*/ "Stopped").then(function () {
        recorder.stop();
        showMain();
      });
    }
    var menu = { "": { title: "Bitwring" }, "< Back": back };
    menu[/*LANG*/ "Record"] = {
      value: !!settings.log,
      onchange: function (isOn) {
        if (isOn) recorder.start();
        else recorder.stop();
        if (recorder.settings().problem) setTimeout(showMain, 0);
      },
    };
    require("bitwring-sensors")
      .available()
      .forEach(function (id) {
        menu[LABELS[id]] = intervalItem(id);
      });
    menu[/*LANG*/ "Erase a log"] = showLogs;
    E.showMenu(menu);
  }

  showMain();
})
