// A red dot while recording, and "!" once a recording has had to stop.
WIDGETS.bitwring = {
  area: "tl",
  width: 0,
  update: function () {
    var settings = require("Storage").readJSON("bitwring.json", true) || {};
    this.hasStopped = !!settings.problem;
    this.width = settings.log || settings.problem ? 18 : 0;
  },
  draw: function () {
    if (!this.width) return;
    g.reset().clearRect(this.x, this.y, this.x + 17, this.y + 23);
    g.setColor("#f00");
    if (this.hasStopped) g.setFont("6x8", 2).drawString("!", this.x + 3, this.y + 4);
    else g.fillCircle(this.x + 8, this.y + 11, 6);
  },
};
WIDGETS.bitwring.update();
