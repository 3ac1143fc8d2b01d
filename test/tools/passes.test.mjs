// Each pass on its own. A program must print after a pass what it printed before.
import { parse } from "acorn";
import { minify } from "terser";
import { describe, expect, it } from "vitest";
import { rewriteForEspruino } from "../../tools/espruino-rewrite.mjs";
import { flattenClasses } from "../../tools/flatten-classes.mjs";
import { findOperandFaults } from "../../tools/operand-order.mjs";
import { engines, runInterpreter } from "../support/engines.mjs";

function printedBy(code) {
  const lines = [];
  new Function("print", code)((value) => lines.push(String(value)));
  return lines;
}

/** Returns the text that `pass` makes of `code`, having checked that it means the same. */
async function after(pass, code) {
  const program = parse(`function main() { ${code} } main();`, { ecmaVersion: 5 });
  pass(program);
  const { code: text } = await minify(program, {
    parse: { spidermonkey: true },
    compress: false,
    mangle: false,
    format: { keep_numbers: true },
  });
  expect(printedBy(code)).not.toEqual([]);
  expect(printedBy(text)).toEqual(printedBy(code));
  return text;
}

describe("flatten-classes", () => {
  const flattened = (code) =>
    after((program) => flattenClasses(program.body[0].body, new Set(["hid"])), code);
  const classOf = (members, name = "A") =>
    `var ${name} = (function () { function A() { this.n = 1; } ${members}; return A; }());`;
  const HID = "A.prototype.hid = function (x) { return this.n + x; }";
  const EXTENDS = "function __extends(d, b) { d.prototype = Object.create(b.prototype); }";

  it("unwraps a class, frees its private method, and joins the others", async () => {
    const members = `${HID}; A.prototype.a = function () { return this.hid(2); };
      A.prototype.b = function () { return this.n + this.n + this.n + this.n + this.n; }`;
    const text = await flattened(
      `${classOf(members, "A$1")} print(new A$1().a() + new A$1().b());`,
    );
    expect(text).toContain("function A$1(){this.n=1}function hid$(self$,x){return self$.n+x}");
    expect(text).toMatch(/A\$1\.prototype=\{a:function\(\)\{return hid\$\(this,2\)\},b:.*=this;/);
  });

  it("keeps what a class inherits", async () => {
    const text = await flattened(`${EXTENDS} ${classOf("A.prototype.a = function () { return 1; }")}
      var B = (function (_super) {
        __extends(B, _super);
        function B() { _super.call(this); }
        B.prototype.b = function () { return _super.prototype.a.call(this) + this.n; };
        return B;
      }(A));
      print(new B().b() + new B().a());`);
    expect(text).not.toContain("_super");
  });

  it.each([
    ["a literal has it too", "var o = { hid: function () { return 7; } }; print(o.hid(1));"],
    ["an instance replaces it", "var a = new A(); a.hid = Math.abs; print(a.hid(-7));"],
    ["it is taken as a value", "print(typeof new A().hid);"],
    ["it is named by a string", 'print(new A()["hid"](1));'],
    [
      "another class has it",
      "function C() {} C.prototype.hid = function () { return 7; }; print(new C().hid());",
    ],
  ])("leaves a private method where %s", async (_, use) => {
    expect(await flattened(`${classOf(HID)} ${use} print(new A().hid(1));`)).not.toContain("hid$");
  });

  it.each([
    [
      "a method that counts its arguments",
      `${classOf("A.prototype.hid = function () { return arguments.length; }")} print(new A().hid(1));`,
    ],
    [
      "a variable with the name that it would give",
      `var hid$ = 5, self$ = 6; ${classOf("A.prototype.hid = function () { return hid$ + self$; }")} print(new A().hid());`,
    ],
    [
      "a getter before a method",
      `${classOf(`Object.defineProperty(A.prototype, "g", { get: function () { return 4; } }); A.prototype.a = function () { return this.g; }`)} print(new A().a());`,
    ],
    [
      "a value on a prototype",
      `${classOf("A.prototype.k = 4; A.prototype.a = function () { return this.k; }")} print(new A().a());`,
    ],
    [
      "a local with the class's outer name",
      `${classOf("A.prototype.a = function (B) { return new A().n + B; }", "B")} print(new B().a(2));`,
    ],
    [
      "a wrapper with a variable of its own",
      `var v = 1; ${classOf("var v = 2; A.prototype.a = function () { return v; }")} print(v + new A().a());`,
    ],
    [
      "a function within a method",
      `${classOf("A.prototype.hid = function () { return function () { return this.n; }.call({ n: 9 }) + this.n; }")} print(new A().hid());`,
    ],
  ])("is not misled by %s", (_, code) => flattened(code));
});

describe("espruino-rewrite", () => {
  it.each([
    ["a call above its function", "print(f()); function f() { return 1; }", "main(){function f()"],
    [
      "a variable in a branch not taken",
      "function f(a) { if (a) { var q = 1; } q = 5; } q = 0; f(); print(q); var q;",
      "f(a){var q;",
    ],
    ["a loop in a branch", "if (1) for (var i = 0, n = 2; i < n; i++) print(i);", "for(i=0,n=2;"],
    ["a loop over keys", "if (1) for (var k in { a: 1 }) print(k);", "main(){var k;"],
    ["a use before a first value", "var a = b, b = 1; print(a); print(b + b + b);", "a=b,b=1"],
    ["the busiest variable", "var a = 1, b = 2; print(a + b * b * b);", "var b=2,a=1"],
    [
      "a loop that starts with a function",
      "var i = 0; for (function () { i++; }(); i < 3; i++) print(i);",
      "for(!function",
    ],
    ["fractions and exponents", "print(0.3 * 10 === 3); print(1e3 / 0.5);", "1000/(1/2)"],
  ])("mends %s", async (_, code, shape) => {
    const text = await after(rewriteForEspruino, code);
    expect(text).toContain(shape);
    if (!engines.espruino.available) return;
    expect(runInterpreter(process.env.ESPRUINO, [], text)).toEqual(printedBy(code));
  });
});

describe("operand-order", () => {
  it.each([
    "i + (i = 5);",
    "a[i] += a[i]++;",
    "function f() { p++; } p += f();",
    "function g() { p = 1; } function f() { f(); g(); } p * f();",
    "var f = function () { p++; }; p += f();",
    "A.prototype.f = function () { this.p++; }; a.p += a.f();",
    "var a = { f: function () { this.p = 1; } }; a.p - a.f();",
  ])("finds the fault in %s", (code) => {
    expect(findOperandFaults(code)).toEqual([expect.stringContaining("right operand")]);
  });

  it.each([
    "i = i++ + 1;",
    "(i = 5) + j;",
    "function f() { p++; } f() + p;",
    "function f(p) { var q; p++; q++; } p + f() + (q + f());",
  ])("finds none in %s", (code) => expect(findOperandFaults(code)).toEqual([]));
});
