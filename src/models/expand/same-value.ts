/** Whether two pieces of plain data are equal. */
export function isSameValue(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (typeof left !== "object" || typeof right !== "object" || !left || !right) return false;
  const [keys, otherKeys] = [Object.keys(left), Object.keys(right)];
  return (
    keys.length === otherKeys.length &&
    keys.every(
      (key, index) =>
        key === otherKeys[index] && isSameValue(Reflect.get(left, key), Reflect.get(right, key)),
    )
  );
}
