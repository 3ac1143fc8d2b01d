// Watches every promise, since QuickJS tells nobody of one that is rejected with no handler.

import type { Callback, Kit } from "./kit";

export function installPromises(kit: Kit): void {
  const NativePromise = Promise;
  const { then } = NativePromise.prototype;
  const { construct } = Reflect;
  const handled = new WeakSet<object>();
  let rejected: { promise: object; reason: unknown }[] = [];
  let isWatching = false;

  function track<T>(promise: Promise<T>): Promise<T> {
    isWatching = true;
    void then.call(promise, undefined, (reason) => rejected.push({ promise, reason }));
    isWatching = false;
    return promise;
  }

  kit.define(NativePromise.prototype, {
    // Both `then` and `await` read this, and nothing else shows that `await` has taken a promise.
    get constructor() {
      if (!isWatching) handled.add(this);
      return NativePromise;
    },
    then(this: Promise<unknown>, onValue: Callback, onError: Callback) {
      return track(then.call(this, onValue, onError));
    },
  });
  kit.define(globalThis, {
    Promise: new Proxy(NativePromise, {
      construct: (target, values, subclass) => track(construct(target, values, subclass)),
    }),
  });
  kit.helpers.track = track;
  kit.throwUnhandled = () => {
    if (rejected.length === 0) return;
    const first = rejected.find(({ promise }) => !handled.has(promise));
    rejected = [];
    if (!first) return;
    const { reason } = first;
    if (reason === null || reason instanceof Error) throw reason;
    const text = typeof reason === "string" ? reason : JSON.stringify(reason);
    throw { name: "Error", message: `Unhandled promise rejection: ${text}` };
  };
}
