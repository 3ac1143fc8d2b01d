// Strings become text nodes here, so nothing in a log can turn into markup.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** `label` is for a button whose text is only a symbol. */
export function button(text: string, onClick: () => void, label?: string): HTMLButtonElement {
  const node = element("button", "", text);
  node.type = "button";
  node.onclick = onClick;
  if (label) node.title = node.ariaLabel = label;
  return node;
}

/** A table that scrolls sideways by itself where the page is too narrow. */
export function table(head: string[], rows: string[][]): HTMLElement {
  const line = (tag: "th" | "td", cells: string[]): HTMLElement =>
    element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  const body = element("tbody", "", ...rows.map((cells) => line("td", cells)));
  return element(
    "div",
    "scroll",
    element("table", "", element("thead", "", line("th", head)), body),
  );
}

/** In Gadgetbridge, the App Loader's host on Android, which cannot save a link's target. */
declare const Android: { saveFile?(name: string, type: string, base64: string): void } | undefined;

/** Long enough for any browser to have started the download. */
const LINK_MILLISECONDS = 60_000;

export function saveFile(name: string, type: string, content: BlobPart): void {
  const file = new Blob([content], { type });
  if (typeof Android !== "undefined" && Android.saveFile) {
    const reader = new FileReader();
    reader.onload = () => Android.saveFile?.(name, type, String(reader.result).split(",")[1]);
    return reader.readAsDataURL(file);
  }
  const link = element("a");
  link.href = URL.createObjectURL(file);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), LINK_MILLISECONDS);
}
