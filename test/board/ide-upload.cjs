// Uploads as the Web IDE does, with the code that it shares with the `espruino` package. Arguments:
// a loopback port, the IDE's settings, a program, and a module for Storage or for its project folder.
// It ends when the program has printed "logged" and a number, or has failed.
/* global Buffer, console, process, Espruino */
const { readFileSync } = require("node:fs");

const [port, settings, programPath, modulePath] = process.argv.slice(2);
const { isInProject, ...config } = JSON.parse(settings);
const moduleCode = readFileSync(modulePath, "utf8");
console.log = () => {};

require("espruino").init(async () => {
  const { Serial, Utils, CodeWriter } = Espruino.Core;
  // Nothing is looked up on the internet, and no other driver starts.
  Utils.getURL = Utils.getJSONURL = (url, done) =>
    done(isInProject && url.endsWith("/logger.js") ? moduleCode : undefined);
  const socket = Serial.devices.find(({ name }) => name === "Node Socket");
  // That driver alone would send tokens, which are bytes above 127, as UTF-8.
  const write = (text, done) => socket.write(Buffer.from(text, "latin1"), done);
  Serial.devices.splice(0, Infinity, { ...socket, write });
  Object.assign(Espruino.Config, { SERIAL_TCPIP: [port], SERIAL_THROTTLE_SEND: 2, ...config });
  Serial.startListening(() => {});
  await new Promise((done) => Serial.open(port, done, () => {}));
  if (!isInProject) await new Promise((done) => Utils.uploadFile("logger", moduleCode, done));
  const program = readFileSync(programPath, "utf8");
  const code = await new Promise((done) =>
    Espruino.callProcessor("transformForEspruino", program, done),
  );
  let printed = "";
  Serial.startListening((data) => {
    printed += String.fromCharCode(...new Uint8Array(data));
    if (/logged \d|Uncaught/.test(printed)) process.exit();
  });
  CodeWriter.writeToEspruino(code);
});
