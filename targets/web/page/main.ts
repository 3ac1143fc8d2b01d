// The page that `bitwring view` writes. Its logs, if it has any, follow this script in the file.

import { button, element } from "../viewer/dom";
import { Viewer } from "../viewer/viewer";

// The worker starts now, while the browser is still reading the rest of the file.
const viewer = new Viewer();

function openFiles(list: FileList | null | undefined): void {
  const files = Array.from(list ?? [], (file) => ({ name: file.name, content: file }));
  if (files.length > 0) void viewer.open(files);
}

const chooser = element("input");
chooser.type = "file";
chooser.multiple = chooser.hidden = true;
chooser.onchange = () => {
  openFiles(chooser.files);
  // Or the same file, chosen again after it has grown, would be no change.
  chooser.value = "";
};

document.body.append(
  element(
    "header",
    "",
    element("h1", "", "Bitwring log viewer"),
    button("Open logs", () => chooser.click()),
    chooser,
  ),
  viewer.root,
  element("p", "drop", "Drop a log here, or several to join them. Nothing leaves this page."),
);

document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  openFiles(event.dataTransfer?.files);
};

document.addEventListener("DOMContentLoaded", () => {
  const log = document.getElementById("log");
  if (!log) return;
  const { name = "", title } = log.dataset;
  document.title = title ?? name;
  void viewer.open([{ name, content: log.textContent ?? "" }], title);
  log.remove();
});
