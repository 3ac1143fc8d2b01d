Bangle.loadWidgets();
Bangle.drawWidgets();
eval(require("Storage").read("bitwring.settings.js"))(function () {
  load();
});
