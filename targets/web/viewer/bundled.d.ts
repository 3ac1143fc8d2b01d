// The build turns these imports into text: see tools/build/browser.mjs.

declare module "bundled:*" {
  const text: string;
  export default text;
}
