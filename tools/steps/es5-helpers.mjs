// Stands in for tslib in device code: inheritance is the only helper that a board should carry.

/**
 * @param {Function} derived
 * @param {Function} base
 */
export function __extends(derived, base) {
  derived.prototype = Object.create(base.prototype);
}
